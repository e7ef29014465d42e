import { availableParallelism, totalmem } from 'node:os';
import { type GroupLimits, groupLimits } from './cgroups.js';

let limits: GroupLimits | undefined;

function containerLimits(): GroupLimits {
  limits ??= process.platform === 'linux' ? groupLimits() : { memoryBytes: Infinity, cores: Infinity };
  return limits;
}

export function environmentVariable(name: string): string | undefined {
  return process.env[name];
}

/** The memory of the machine, or of the container if that is less. */
export function memoryBytes(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity, containerLimits().memoryBytes);
}

/** The cores that this process can keep busy. Threads beyond a quota would use it up, and stall the server too. */
export function coreCount(): number {
  return Math.max(1, Math.min(availableParallelism(), Math.floor(containerLimits().cores)));
}

export { collectGarbage, heapLimitBytes, heapUsedBytes } from './heap.js';

export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** Calls back after so many milliseconds, if the process lives that long for other reasons. The result cancels it. */
export function runLater(callback: () => void, ms: number): () => void {
  const timer = setTimeout(callback, Math.max(ms, 0)).unref();
  return () => clearTimeout(timer);
}

/** Keeps the process alive until the result is called. */
export function holdProcess(): () => void {
  const timer = setInterval(() => {}, 2 ** 30);
  return () => clearInterval(timer);
}
