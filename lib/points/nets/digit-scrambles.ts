// Draws the triangular matrices that scramble a net in a prime base, in SSJ's order of draws.
import type { RandomStream } from '../../random/random-stream.js';
import { checkInteger } from '../../support/checks.js';
import { failure } from '../../support/errors.js';
import type { ScramblePattern, ScrambleVariant } from './generator-matrices.js';

/** For each prime b, the numbers 1 … b − 1 from the best discrepancy bound to the worst, as H. Faure ranked them. */
const FAURE_MULTIPLIERS: Record<number, string | undefined> = {
  2: '1',
  3: '1 2',
  5: '2 3 1 4',
  7: '2 3 4 5 1 6',
  11: '3 4 7 8 2 5 6 9 1 10',
  13: '5 8 3 4 9 10 2 6 7 11 1 12',
  17: '5 7 10 12 3 6 11 14 4 13 2 8 9 15 1 16',
  19: '7 8 11 12 4 5 14 15 3 6 13 16 2 9 10 17 1 18',
  23: '5 9 14 18 7 10 13 16 4 6 17 19 3 8 15 20 2 11 12 21 1 22',
  29: '8 11 18 21 12 17 9 13 16 20 5 6 23 24 4 7 22 25 3 10 19 26 2 14 15 27 1 28',
  31: '12 13 18 19 11 14 17 20 7 9 22 24 4 8 23 27 5 6 25 26 3 10 21 28 2 15 16 29 1 30',
  37: '8 14 23 29 10 11 26 27 13 17 20 24 7 16 21 30 5 15 22 32 6 31 4 9 28 33 3 12 25 34 2 18 19 35 1 36',
  41: '16 18 23 25 11 15 26 30 12 17 24 29 9 32 13 19 22 28 6 7 34 35 5 8 33 36 4 10 31 37 3 14 27 38 2 20 21 39 1 40',
  43: '12 18 25 31 9 19 24 34 8 16 27 35 10 13 30 33 15 20 23 28 5 17 26 38 6 7 36 37 4 11 32 39 3 14 29 40 2 21 22 41 1 42',
  47: '13 18 29 34 11 17 30 36 10 14 33 37 7 20 27 40 9 21 26 38 15 22 25 32 6 8 39 41 5 19 28 42 4 12 35 43 3 16 31 44 2 23 24 45 1 46',
  53: '14 19 34 39 23 30 12 22 31 41 8 11 20 24 29 33 42 45 10 16 37 43 7 15 38 46 17 25 28 36 5 21 32 48 6 9 44 47 4 13 40 49 3 18 35 50 2 26 27 51 1 52',
  59: '25 26 33 34 18 23 36 41 14 21 38 45 24 27 32 35 11 16 43 48 9 13 46 50 8 22 37 51 7 17 42 52 19 28 31 40 6 10 49 53 5 12 47 54 4 15 44 55 3 20 39 56 2 29 30 57 1 58',
  61: '22 25 36 39 17 18 43 44 24 28 33 37 13 14 47 48 16 19 42 45 9 27 34 52 8 23 38 53 11 50 7 26 35 54 21 29 32 40 6 10 51 55 5 12 49 56 4 15 46 57 3 20 41 58 2 30 31 59 1 60',
  67: '18 26 41 49 14 24 43 53 12 28 39 55 29 30 37 38 10 20 47 57 16 21 46 51 8 25 42 59 13 31 36 54 9 15 52 58 7 19 48 60 23 32 35 44 5 27 40 62 6 11 56 61 4 17 50 63 3 22 45 64 2 33 34 65 1 66',
};

/** The draws for an entry on the diagonal and for one off it. */
export interface EntryDraws {
  onDiagonal(): number;
  offDiagonal(): number;
}

function bestMultipliers(base: number, count: number): number[] {
  const ranked = FAURE_MULTIPLIERS[base];
  if (!ranked) {
    throw failure('BITWALK_UNSUPPORTED', `Faure's multipliers are known for bases up to 67, but the base is ${base}`);
  }
  return ranked.split(' ', checkInteger('sb', count, 1, base - 1)).map(Number);
}

export function entryDraws(
  stream: RandomStream,
  base: number,
  variant: ScrambleVariant = { below: 'any' },
): EntryDraws {
  const best = 'multipliers' in variant ? bestMultipliers(base, variant.multipliers!) : undefined;
  const onDiagonal = best ? () => best[stream.nextInt(0, best.length - 1)] : () => stream.nextInt(1, base - 1);
  const offDiagonal = { any: () => stream.nextInt(0, base - 1), zero: () => 0, asDiagonal: onDiagonal }[variant.below];
  return { onDiagonal, offDiagonal };
}

/** Fills the lower triangle of a `size` × `size` matrix, stored row after row. */
export function drawLowerTriangle(matrix: Int32Array, size: number, pattern: ScramblePattern, draws: EntryDraws): void {
  for (let line = 0; line < size; line++) {
    if (pattern === 'free') {
      for (let column = 0; column < line; column++) matrix[line * size + column] = draws.offDiagonal();
      matrix[line * size + line] = draws.onDiagonal();
    } else if (pattern === 'iBinomial') {
      const entry = line === 0 ? draws.onDiagonal() : draws.offDiagonal();
      for (let row = line; row < size; row++) matrix[row * size + row - line] = entry;
    } else {
      const entry = draws.onDiagonal();
      for (let row = line; row < size; row++) matrix[row * size + line] = entry;
    }
  }
}
