import { levenshtein } from '#late-modules';

/** Only an error's hint needs it, so it loads on first use. */
export function editDistance(a: string, b: string): number {
  return levenshtein().distance(a, b);
}
