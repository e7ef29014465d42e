import { checkPeers } from '../distributed/peers.js';

export { connect, type ConnectOptions, type WorkerPool } from '../distributed/pool.js';
export type { RemoteEstimateOptions, RqmcModel } from '../estimate/models/types.js';
export type { PairCounts, PairFiles, StripeFile } from '../distributed/results.js';
export type { TlsOptions } from '../distributed/tls.js';
export { type RunningWorker, startWorker, type WorkerOptions } from '../distributed/worker.js';

checkPeers();
