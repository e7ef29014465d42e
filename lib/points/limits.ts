/** The number of points or coordinates that stands for "infinite", as in SSJ. No other size does. */
export const INFINITE = 2147483647;
/** What takes the place of a coordinate of 0 where 0 must not occur. */
export const JUST_ABOVE_0 = 2 ** -55;
/** The largest double below 1. */
export const JUST_BELOW_1 = 1 - 2 ** -53;

/** A number of points or coordinates, as text. */
export function formatSize(size: number): string {
  return size === INFINITE ? 'infinite' : String(size);
}
