// Takes out of a sample the time during which other processes had the core, which on a shared runner can be most of it.
import { timeCalls } from './timing.js';

/** Some systems count a process's time in ticks of 10 ms or more, which cannot measure a sample. */
const COARSEST_STEP_MS = 0.2;
const PROBE_MS = 50;

function processorMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

function isClockFine(): boolean {
  const end = performance.now() + PROBE_MS;
  for (let last = processorMs(); performance.now() < end;) {
    const now = processorMs();
    if (now > last && now - last < COARSEST_STEP_MS) return true;
    last = now;
  }
  return false;
}

let hasFineClock: boolean | undefined;

/** As `timeCalls`. The processor's time counts the collector's threads too, so the lesser of the two is taken. */
export function ownTimeOfCalls(run: () => unknown, calls: number): number {
  if (!(hasFineClock ??= isClockFine())) return timeCalls(run, calls);
  const usedBefore = processorMs();
  const ms = timeCalls(run, calls);
  // In a shorter time, the clock's own steps would count for more than any wait.
  return ms * calls < 1 ? ms : Math.min(ms, (processorMs() - usedBefore) / calls);
}
