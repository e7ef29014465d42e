// Shares each round of an estimate among this machine's background threads.
import { coreCount } from '#host/machine';
import { type Findings, joinFindings } from '../evaluate.js';
import { courseOf, type Round } from '../rounds.js';
import type { Estimate } from '../types.js';
import { warnOfMisuse } from '../warnings.js';
import { checkJobOptions, type JobOptions } from '../../jobs/job.js';
import { endThreadsOf } from '../../jobs/placement.js';
import { abortError } from '../../support/errors.js';
import { onAbort } from '../../support/pacer.js';
import { noProgress, type Progress } from '../../support/progress.js';
import { divide } from '../../support/ranges.js';
import { type PieceReport, threadKeyOf } from './model-job.js';
import { evaluateOnThread, versionOf } from './models-file.js';
import { type EstimateRequest, leaveStream } from './request.js';
import type { Occasion } from './types.js';

type Evaluate = (piece: Round['piece'], onProgress?: Progress) => Promise<PieceReport>;

/** A thread that ends early takes another part, and other jobs get their turn between parts. */
const PARTS_PER_THREAD = 16;
/** Sending a part costs about as much as this many evaluations of a short model. */
const LEAST_EVALUATIONS = 1 << 14;

async function shareRound(
  { piece, before, after }: Round,
  threads: number,
  evaluate: Evaluate,
  progress: Progress,
): Promise<Findings> {
  const partsEach = Math.min(Math.ceil((after - before) / threads / LEAST_EVALUATIONS), PARTS_PER_THREAD);
  const parts = divide(piece, partsEach * threads);
  const findings: Findings[] = [];
  let next = 0;
  let partsDone = 0;
  const takeParts = async (): Promise<void> => {
    while (next < parts.length) {
      const at = next++;
      let reported = 0;
      findings[at] = await evaluate({ ...piece, ...parts[at] }, (fraction) => {
        partsDone += fraction - reported;
        reported = fraction;
        progress(partsDone / parts.length);
      });
    }
  };
  await Promise.all(Array.from({ length: threads }, takeParts));
  return joinFindings(piece, findings);
}

/** Passes on only the shares that rise and are below 1, since the total of an estimate with a tolerance is a guess. */
function rising(onProgress: Progress): Progress {
  let reported = 0;
  return (fraction) => {
    if (!(fraction > reported && fraction < 1)) return;
    reported = fraction;
    onProgress(fraction);
  };
}

const holders = new Map<string, number>();

/** The threads of a key end when the last of the estimates that share them lets go. */
function holdThreads(key: string): () => void {
  holders.set(key, (holders.get(key) ?? 0) + 1);
  return () => {
    holders.set(key, holders.get(key)! - 1);
    if (holders.get(key) !== 0) return;
    holders.delete(key);
    endThreadsOf(key);
  };
}

export async function estimateOnThreads(
  models: unknown,
  request: EstimateRequest,
  occasion: Occasion,
  options: JobOptions,
): Promise<Estimate> {
  const { signal, onProgress = noProgress } = checkJobOptions(options);
  const { task, level, stopping } = request;
  const file = await versionOf(models);
  if (signal?.aborted) throw abortError(signal);
  const stopper = new AbortController();
  const forget = signal && onAbort(signal, () => stopper.abort(signal.reason));
  const evaluate: Evaluate = ({ from, to, points }, report) =>
    evaluateOnThread(
      { file, task: { ...task, from, to }, points, stopping, occasion },
      { signal: stopper.signal, onProgress: report },
    );
  const letGo = holdThreads(threadKeyOf({ file, task, occasion }));
  try {
    // Empty pieces start the threads side by side, and tell the size of the model's point set.
    const threads = Math.min(coreCount(), task.to);
    const [{ set }] = await Promise.all(Array.from({ length: threads }, () => evaluate({ from: 0, to: 0 })));
    const course = courseOf({ units: task.to, level, stopping, set });
    const progress = rising(onProgress);
    let step = course.next();
    while (!step.done) {
      const { before, after, expected } = step.value;
      const ofRound: Progress = (share) => progress((before + share * (after - before)) / Math.max(after, expected));
      step = course.next(await shareRound(step.value, threads, evaluate, ofRound));
    }
    leaveStream(request, step.value.units);
    warnOfMisuse(step.value, () => `${file.path} ${task.model}`);
    onProgress(1);
    return step.value.estimates[0];
  } finally {
    // After one part has failed, the others are of no use.
    stopper.abort();
    forget?.();
    letGo();
  }
}
