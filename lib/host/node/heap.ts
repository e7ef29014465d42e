// JavaScript's heap in this thread. Node's modules are fetched late, since loading them slows start-up.
const MEBIBYTE = 2 ** 20;
/** V8's young generation, which is three semi-spaces, unless a flag or a worker's limits say otherwise. */
const USUAL_YOUNG_BYTES = 48 * MEBIBYTE;

let limit: number | undefined;
let collect: typeof globalThis.gc;

/** The size that a flag of V8 was last given. */
function flagBytes(name: string): number | undefined {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ').replaceAll('_', '-');
  return Number([...flags.matchAll(new RegExp(`--${name}=(\\d+)`, 'g'))].at(-1)?.[1]) * MEBIBYTE || undefined;
}

/** The most that can stay on the heap. V8 tells only the sum of that and the young generation, where nothing stays. */
export function heapLimitBytes(): number {
  if (limit !== undefined) return limit;
  const whole = process.getBuiltinModule('node:v8').getHeapStatistics().heap_size_limit;
  const { maxOldGenerationSizeMb = Infinity } = process.getBuiltinModule('node:worker_threads').resourceLimits;
  const semiSpace = flagBytes('max-semi-space-size');
  const young = semiSpace ? 3 * 2 ** Math.ceil(Math.log2(semiSpace)) : Math.min(USUAL_YOUNG_BYTES, whole / 2);
  const old = flagBytes('max-old-space-size') ?? maxOldGenerationSizeMb * MEBIBYTE;
  // A size that was stated is not the one in force if the sum belies it, as when NODE_OPTIONS has changed since.
  return (limit = old < whole ? old : whole - young);
}

/** What is on the heap now, garbage included. */
export function heapUsedBytes(): number {
  return process.getBuiltinModule('node:v8').getHeapStatistics().used_heap_size;
}

/** V8 gives its collector only to a context that is made while a flag is set. */
export function collectGarbage(): void {
  collect ??= globalThis.gc;
  if (!collect) {
    const v8 = process.getBuiltinModule('node:v8');
    v8.setFlagsFromString('--expose-gc');
    collect = process.getBuiltinModule('node:vm').runInNewContext('globalThis.gc') as typeof collect;
    v8.setFlagsFromString('--no-expose-gc');
  }
  collect?.();
}
