// A progress bar on standard error, for work that turns out to be long. It shows on a terminal only.
import { createRequire } from 'node:module';
import type cliProgress from 'cli-progress';
import { noProgress, type Progress } from '../support/progress.js';

const QUIET_MS = 400;
const STEPS = 1000;

function startBar(task: string): cliProgress.SingleBar {
  const { SingleBar } = createRequire(import.meta.url)('cli-progress') as typeof cliProgress;
  // It leaves the cursor and line wrapping alone, so that even a killed command leaves the terminal as it was.
  const settings = { barsize: 30, clearOnComplete: true, linewrap: true, barCompleteChar: '█', barIncompleteChar: '░' };
  const bar = new SingleBar({ ...settings, format: `${task} {bar} {percentage}%  {duration_formatted}` });
  bar.start(STEPS, 0);
  return bar;
}

/** Runs `work`, and shows how far it is. The work may be synchronous, as long as it reports. */
export async function withProgressBar<Result>(
  task: string,
  work: (progress: Progress) => Result | Promise<Result>,
): Promise<Result> {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return work(noProgress);
  const showAt = performance.now() + QUIET_MS;
  let bar: cliProgress.SingleBar | undefined;
  let done = 0;
  const report: Progress = (fraction) => {
    done = fraction;
    if (performance.now() >= showAt && fraction < 1) (bar ??= startBar(task)).update(Math.floor(fraction * STEPS));
  };
  const ticker = setInterval(() => report(done), QUIET_MS + 1);
  try {
    return await work(report);
  } finally {
    clearInterval(ticker);
    bar?.stop();
  }
}
