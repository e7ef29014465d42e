// The pairs of `closure --redis` and `power --redis`.
import type { WorkerPool } from '../../distributed/pool.js';
import type { StripeFile } from '../../distributed/results.js';
import type { PairsQuery } from '../../graph/pairs/plan.js';
import type { Graph } from '../../graph/graph.js';
import { failure, hasCode } from '../../support/errors.js';
import { formatBytes, formatCount, printable } from '../../support/text.js';
import { connectOptionsOf } from '../commands/worker.js';
import { interruptSignal } from '../exit.js';
import { withProgressBar } from '../progress-bar.js';
import type { PairsSource } from './compute.js';
import type { PairsFlags } from './flags.js';

const NEED_REDIS = {
  saveOnWorkers: '--save-on-workers',
  redisTimeout: '--redis-timeout',
  redisCa: '--redis-ca',
  redisCert: '--redis-cert',
  redisKey: '--redis-key',
} as const;

export async function connectIfAsked(flags: PairsFlags): Promise<WorkerPool | undefined> {
  if (flags.redis !== undefined) {
    if (flags.saveOnWorkers && flags.out !== undefined) {
      throw failure(
        'BITWALK_OUT_OF_RANGE',
        '--save-on-workers keeps the pairs on the workers, so it cannot go with --out',
      );
    }
    const { connect } = await import('../../distributed/pool.js');
    return connect(flags.redis, await connectOptionsOf(flags));
  }
  for (const [name, flag] of Object.entries(NEED_REDIS)) {
    if (name in flags) throw failure('BITWALK_OUT_OF_RANGE', `${flag} needs --redis`);
  }
  return undefined;
}

function listing(files: readonly StripeFile[]): { lines: string[]; json: object } {
  const bytes = files.reduce((sum, { byteLength }) => sum + byteLength, 0);
  const title = `Saved on the workers: ${formatCount(files.length)} ${files.length === 1 ? 'file' : 'files'}, ${formatBytes(bytes)}`;
  return { lines: ['', title, ...files.map(({ host, path }) => printable(`  ${host}:${path}`))], json: { files } };
}

/** The pairs travel only for `--out`. The bytes of a file depend on their order, so they are joined if they fit. */
export async function computeOnWorkers(
  pool: WorkerPool,
  graph: Graph,
  query: PairsQuery,
  flags: PairsFlags,
): Promise<PairsSource> {
  // --depth finds its pairs by searching here, and needs only their counts from the workers.
  const isWritten = flags.out !== undefined && !flags.depth;
  const engine = `workers at ${pool.address}`;
  const signal = interruptSignal();
  // A write that has failed or is stuck never comes back to close the pool.
  signal.addEventListener('abort', () => void pool.close());
  if (isWritten) {
    try {
      const whole = await withProgressBar('Computing', (onProgress) =>
        pool.whole(graph, query, { signal, onProgress }),
      );
      return { engine, stripes: () => [whole] };
    } catch (error) {
      if (!hasCode(error, 'BITWALK_MEMORY_LIMIT')) throw error;
    }
  }
  let files: StripeFile[] = [];
  return {
    engine: isWritten ? `${engine}, in stripes` : engine,
    stripes: (onProgress) => pool.stripes(graph, query, { signal, onProgress }),
    async count(grid, onProgress) {
      const counted = await pool.count({ grid, save: flags.saveOnWorkers }, graph, query, { signal, onProgress });
      files = counted.saved.map(({ file }) => file);
      return counted.reach;
    },
    saved: () => (flags.saveOnWorkers ? listing(files) : undefined),
  };
}
