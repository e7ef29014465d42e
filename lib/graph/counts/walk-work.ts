// The time that counting walks takes, measured in additions of small counts, and its limit.
import { failure } from '../../support/errors.js';
import type { Adjacency } from '../core/adjacency.js';
import { COUNTING_WALKS } from './count-matrix.js';

/** About a minute. */
const MOST_WORK = 2 ** 32;
/** On a larger graph, short walks must still be counted. */
const MOST_WORK_AN_EDGE = 1024;
/** What a product of matrices costs before its first entry. */
const WORK_TO_BEGIN = 16;

export function mostWork({ targets }: Adjacency): number {
  return Math.max(MOST_WORK, MOST_WORK_AN_EDGE * targets.length);
}

export function workToAdd(additions: number, bits: number): number {
  return WORK_TO_BEGIN + additions * (1 + bits / 1024);
}

/** The exponent fits V8's methods, from Karatsuba's to the Fourier transform, within a factor of three. */
export function workToMultiply(products: number, bits: number): number {
  return WORK_TO_BEGIN + products * (2 + 3 * (bits / 128) ** 1.4);
}

export function tooMuchWork(): Error {
  return failure('BITWALK_LIMIT', `${COUNTING_WALKS} would take longer than 2³² additions; take a smaller k.`);
}
