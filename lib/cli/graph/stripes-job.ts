// Makes stripes on a worker, so that the command can still answer Ctrl-C while it has a file half written.
import { once } from 'node:events';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { type PairsTask, stripesOf } from '../../graph/all-pairs.js';
import { planPairs } from '../../graph/plan.js';
import type { RelationData } from '../../graph/relation-data.js';
import { runJob } from '../../jobs/job.js';
import type { Progress } from '../../support/progress.js';

/** Sends a stripe, and makes the next only when it is asked to, so that one is in use at a time. */
export async function sendStripes(
  { adjacency, query, port }: PairsTask & { port: MessagePort },
  progress: Progress,
): Promise<void> {
  for (const data of stripesOf(planPairs(adjacency, query), progress)) {
    port.postMessage(data, [data.rows.pool.buffer as ArrayBuffer]);
    await once(port, 'message');
  }
}

export async function* stripesInBackground(task: PairsTask, onProgress: Progress): AsyncGenerator<RelationData> {
  const { port1, port2: port } = new MessageChannel();
  const stopper = new AbortController();
  const job = runJob(
    { module: 'cli/graph/stripes-job.js', run: sendStripes },
    { ...task, port },
    { signal: stopper.signal, onProgress },
  );
  try {
    for (;;) {
      const message = await Promise.race([once(port1, 'message'), job]);
      if (!message) return;
      yield message[0] as RelationData;
      port1.postMessage(null);
    }
  } finally {
    stopper.abort();
    port1.close();
  }
}
