import type * as node from '../node/machine.js';

/** Browsers do not tell their memory reliably. */
const ASSUMED_MEMORY_BYTES = 4 * 2 ** 30;

export const environmentVariable: typeof node.environmentVariable = () => undefined;
export const memoryBytes: typeof node.memoryBytes = () => ASSUMED_MEMORY_BYTES;
export const coreCount: typeof node.coreCount = () => 1;
export const heapLimitBytes: typeof node.heapLimitBytes = () => ASSUMED_MEMORY_BYTES / 2;
export const heapUsedBytes: typeof node.heapUsedBytes = () => 0;
export const collectGarbage: typeof node.collectGarbage = () => {};
export const nextTurn: typeof node.nextTurn = () => new Promise((resolve) => setTimeout(resolve));
export const holdProcess: typeof node.holdProcess = () => () => {};
export const runLater: typeof node.runLater = (callback, ms) => {
  const timer = setTimeout(callback, ms);
  return () => clearTimeout(timer);
};
