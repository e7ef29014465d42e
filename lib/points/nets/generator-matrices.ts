import type { RandomStream } from '../../random/random-stream.js';
import type { ShiftKind } from '../shift.js';

/** The sizes of a digital net. */
export interface NetShape {
  /** b. The net has b^k points. */
  readonly base: number;
  /** k, the number of columns of each matrix. */
  readonly columns: number;
  /** r, the number of rows of each matrix. */
  readonly rows: number;
  /** w ≥ r, the number of digits of a coordinate. */
  readonly digits: number;
  /** s, the number of matrices. */
  readonly dimension: number;
}

/** Which entries of a lower triangular scrambling matrix are equal: none, each diagonal, or each column. */
export type ScramblePattern = 'free' | 'iBinomial' | 'striped';

/** Limits on the entries of a scrambling matrix. */
export interface ScrambleVariant {
  /** The entries below the diagonal: any digit, zero, or drawn as those on the diagonal are. */
  readonly below: 'any' | 'zero' | 'asDiagonal';
  /** The diagonal takes only this many of Faure's best multipliers, instead of any digit but zero. */
  readonly multipliers?: number;
}

/** The matrices of a digital net. They never change: a scramble makes new ones. */
export interface GeneratorMatrices {
  readonly shape: NetShape;
  readonly shiftKind: ShiftKind;
  /** Coordinate `j` of point `i`, in Gray or natural order, under a shift stored as `shiftKind` says. */
  coordinate(i: number, j: number, gray: boolean, shift: Float64Array | undefined): number;
  entry(j: number, row: number, column: number): number;
  /** A column as `toStringDetailed` shows it. */
  formatColumn(j: number, column: number): string;
  scrambledLeft(stream: RandomStream, pattern: ScramblePattern, variant?: ScrambleVariant): GeneratorMatrices;
  scrambledRight(stream: RandomStream): GeneratorMatrices;
}
