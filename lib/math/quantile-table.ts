// Quantiles of one law at many uniforms, from piecewise polynomials.
import { BetaOddsLaw } from './beta.js';
import { exp } from './elementary.js';
import { GammaLaw } from './gamma.js';
import { chebyshevNodes, interpolate, polynomialAt, TERMS } from './interpolation.js';
import { InverseGaussianLaw } from './inverse-gaussian.js';
import type { Law } from './law.js';
import { aboveHalf } from './normal.js';

/** Each tail's probability is cut into this many halvings, and each halving into 4 slots. Beyond them, the law solves. */
const HALVINGS = 24;
const SLOTS_PER_TAIL = 4 * HALVINGS;
/** A slot where one polynomial is not enough is halved again and again, into at most this many pieces in all. */
const PIECES_PER_SLOT = 31;
const KEPT_TABLES = 256;

// A piece is a kind, the centre of its interval, the inverse of its half width, and its coefficients from the constant
// up. A positive kind is the position of the first of its two halves.
const KIND = 0;
const CENTRE = 1;
const STRETCH = 2;
const COEFFICIENTS = 3;
const PIECE_LENGTH = COEFFICIENTS + TERMS;
const POLYNOMIAL = 0;
const UNFITTED = -1;

/**
 * A law's quantile function, as polynomials for its logarithm. A slot is fitted when a uniform first falls in it, from
 * the law alone, so no result depends on which uniforms came before.
 */
export class QuantileTable {
  private readonly scale: number;
  /** Where each slot's first piece starts, or 0. */
  private readonly slots = new Int32Array(2 * SLOTS_PER_TAIL);
  private pieces = new Float64Array(8 * PIECE_LENGTH);
  private used = 1;

  constructor(private readonly law: Law) {
    this.scale = law.scale;
  }

  /** Replaces `values[from…to − 1]` by their quantiles. A value is as for `Law.solveInPlace`. */
  apply(values: Float64Array, from: number, to: number): void {
    const { slots, scale } = this;
    for (let i = from; i < to; i++) {
      const signed = values[i] - aboveHalf(values[i]);
      const p = Math.abs(signed);
      const upper = Math.floor(signed) & 1;
      const bits = Math.min((p * 0x8000_0000) | 0, 0x3fff_ffff);
      const zeros = Math.clz32(bits);
      if (zeros >= HALVINGS + 2) {
        this.law.solveInPlace(values, i);
        continue;
      }
      const slot = upper * SLOTS_PER_TAIL + 4 * (zeros - 2) + (((bits << zeros) >>> 29) & 3);
      let at = slots[slot] || this.fitSlot(slot);
      const c = this.pieces;
      while (c[at + KIND] > 0) at = (c[at + KIND] | 0) + (p < c[at + CENTRE] ? 0 : PIECE_LENGTH);
      if (c[at + KIND] === UNFITTED) {
        this.law.solveInPlace(values, i);
        continue;
      }
      const t = (p - c[at + CENTRE]) * c[at + STRETCH];
      const s = t * t;
      at += COEFFICIENTS;
      const even = c[at + 2] + s * (c[at + 4] + s * (c[at + 6] + s * (c[at + 8] + s * c[at + 10])));
      const odd = c[at + 1] + s * (c[at + 3] + s * (c[at + 5] + s * (c[at + 7] + s * (c[at + 9] + s * c[at + 11]))));
      values[i] = scale * exp(c[at] + (t * odd + s * even));
    }
  }

  private fitSlot(slot: number): number {
    const upper = slot >= SLOTS_PER_TAIL;
    const halfWidth = 1 / 32 / (1 << ((slot % SLOTS_PER_TAIL) >> 2));
    const first = this.addPiece((9 + 2 * (slot & 3)) * halfWidth, halfWidth);
    for (let at = first; at < this.used; at += PIECE_LENGTH) {
      if (this.fit(at, upper) || this.used - first >= PIECES_PER_SLOT * PIECE_LENGTH) continue;
      const centre = this.pieces[at + CENTRE];
      const quarter = 0.5 / this.pieces[at + STRETCH];
      const halves = this.addPiece(centre - quarter, quarter);
      this.addPiece(centre + quarter, quarter);
      this.pieces[at + KIND] = halves;
    }
    return (this.slots[slot] = first);
  }

  private addPiece(centre: number, halfWidth: number): number {
    const at = this.used;
    this.used += PIECE_LENGTH;
    if (this.used > this.pieces.length) {
      const larger = new Float64Array(2 * this.pieces.length);
      larger.set(this.pieces);
      this.pieces = larger;
    }
    this.pieces.set([UNFITTED, centre, 1 / halfWidth], at);
    return at;
  }

  /** Interpolates a piece, and keeps the polynomial if it is right at both ends, where its error is largest. */
  private fit(at: number, upper: boolean): boolean {
    const centre = this.pieces[at + CENTRE];
    const halfWidth = 1 / this.pieces[at + STRETCH];
    const exact = (t: number): number => this.law.solve(centre + t * halfWidth, upper);
    const nodes = chebyshevNodes();
    const coefficients = interpolate(nodes, nodes.map(exact));
    const isRightAt = (t: number): boolean => {
      const y = exact(t);
      return Math.abs(polynomialAt(coefficients, t) - y) <= 4e-14 + 2e-15 * Math.abs(y);
    };
    if (!isRightAt(-1) || !isRightAt(1)) return false;
    this.pieces[at + KIND] = POLYNOMIAL;
    this.pieces.set(coefficients, at + COEFFICIENTS);
    return true;
  }
}

/** The laws that have tables, from their shapes. */
export const FAMILIES = {
  gamma: (shape: number): Law => new GammaLaw(shape),
  betaOdds: (a: number, b: number): Law => new BetaOddsLaw(a, b),
  inverseGaussian: (shape: number): Law => new InverseGaussianLaw(shape),
};

/** The name of a family of laws. */
export type Family = keyof typeof FAMILIES;

const recentTables = new Map<string, QuantileTable>();

/** The table of one law. The latest tables are shared, which saves fitting them again and changes no result. */
export function quantileTable(family: Family, first: number, second = 0): QuantileTable {
  const key = `${family} ${first} ${second}`;
  const table = recentTables.get(key) ?? new QuantileTable(FAMILIES[family](first, second));
  recentTables.delete(key);
  recentTables.set(key, table);
  if (recentTables.size > KEPT_TABLES) recentTables.delete(recentTables.keys().next().value as string);
  return table;
}
