import { availableParallelism, totalmem } from 'node:os';

export function environmentVariable(name: string): string | undefined {
  return process.env[name];
}

/** The memory of the machine, or of the container if that is less. */
export function memoryBytes(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

export function coreCount(): number {
  return availableParallelism();
}

export function heapLimitBytes(): number {
  return process.getBuiltinModule('node:v8').getHeapStatistics().heap_size_limit;
}

export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}
