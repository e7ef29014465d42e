/** The number of points or coordinates that stands for "infinite", as in SSJ. No other size does. */
export const INFINITE = 2147483647;

// These two stay in this module: V8 does not fold an exported constant, and boxes any result that may be one.
const JUST_ABOVE_0 = Number.EPSILON / 8;
const JUST_BELOW_1 = 1 - Number.EPSILON / 2;

/** A coordinate, with 2⁻⁵⁵ in place of 0. */
export function above0(u: number): number {
  return u <= 0 ? JUST_ABOVE_0 : u;
}

/** A coordinate, with the largest double below 1 in place of 1. */
export function below1(u: number): number {
  return u >= 1 ? JUST_BELOW_1 : u;
}

/** A coordinate plus 2⁻⁵⁵, which is how SSJ keeps scrambled digits off 0. */
export function nudged(u: number): number {
  return u + JUST_ABOVE_0;
}

/** A number of points or coordinates, as text. */
export function formatSize(size: number): string {
  return size === INFINITE ? 'infinite' : String(size);
}
