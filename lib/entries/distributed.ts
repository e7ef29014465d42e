import { checkPeers } from '../distributed/peers.js';

export type { RemoteEstimateOptions } from '../distributed/estimates.js';
export type { RqmcModel } from '../distributed/model-job.js';
export { connect, type ConnectOptions, type WorkerPool } from '../distributed/pool.js';
export { type RunningWorker, startWorker, type WorkerOptions } from '../distributed/worker.js';

checkPeers();
