export const CAN_FORBID_TRANSFER: boolean = true;

/** Keeps `postMessage` and `structuredClone` from detaching a buffer. Node 20 then copies it, and later versions throw. */
export function forbidTransfer(buffer: ArrayBuffer): void {
  process.getBuiltinModule('node:worker_threads').markAsUntransferable(buffer);
}
