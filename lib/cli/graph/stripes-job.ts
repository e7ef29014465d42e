// Makes stripes on a worker, so that the command can still answer Ctrl-C while it has a file half written.
import { once } from 'node:events';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { stripesOf } from '../../graph/pairs/all-pairs.js';
import type { RelationData } from '../../graph/pairs/relation-data.js';
import type { Job } from '../../jobs/definition.js';
import { runJob } from '../../jobs/job.js';
import { movableCopy, transferables } from '../../jobs/messages.js';
import { runAtOnce } from '../../support/pacer.js';
import { pack, type Packed, unpack } from '../../support/posting.js';
import type { Progress } from '../../support/progress.js';
import { type AnyPairsTask, planOf } from './pairs-task.js';

interface StripesTask {
  task: AnyPairsTask;
  port: MessagePort;
}

/** Sends a stripe, and makes the next only when it is asked to, so that one is in use at a time. */
async function sendStripes({ task, port }: StripesTask, progress: Progress): Promise<void> {
  for (const data of stripesOf(planOf(task), progress)) {
    // The next stripe needs the layout and the row starts here.
    const { layout, starts } = runAtOnce(movableCopy({ layout: data.layout, starts: data.rows.starts }));
    const stripe: RelationData = { ...data, layout, rows: { ...data.rows, starts } };
    port.postMessage(pack(stripe), transferables(stripe));
    await once(port, 'message');
  }
}

export const sendStripesJob: Job<'sendStripes', StripesTask, void> = {
  name: 'sendStripes',
  lane: 'computing',
  run: sendStripes,
};

export async function* stripesInBackground(task: AnyPairsTask, onProgress: Progress): AsyncGenerator<RelationData> {
  const { port1, port2: port } = new MessageChannel();
  const stopper = new AbortController();
  const job = runJob(sendStripesJob, { task, port }, { signal: stopper.signal, onProgress });
  try {
    for (;;) {
      const message = await Promise.race([once(port1, 'message'), job]);
      if (!message) return;
      yield unpack(message[0] as Packed<RelationData>);
      port1.postMessage(null);
    }
  } finally {
    stopper.abort();
    port1.close();
  }
}
