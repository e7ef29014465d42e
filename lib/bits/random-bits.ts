// Seeded random matrices. A seed gives the same bits in every release and on every backend.
import { clearTails, flipBit, type MatrixView } from '../kernels/view.js';

/** Below this share of ones, or of zeros, it is quicker to draw the gaps between them. */
const RARE = 1 / 32;

/** xoshiro128** (Blackman and Vigna), with a state made from the two halves of the seed. */
function generator(seed: number): () => number {
  const mix = (value: number): number => {
    value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
    value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
    return value ^ (value >>> 16);
  };
  const high = mix(Math.floor(seed / 2 ** 32) | 0);
  const state = Int32Array.from([1, 2, 3, 4], (i) => mix(mix((seed | 0) + Math.imul(i, 0x9e3779b9)) ^ high));
  return () => {
    const scaled = Math.imul(state[1], 5);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = (state[3] << 11) | (state[3] >>> 21);
    return Math.imul((scaled << 7) | (scaled >>> 25), 9);
  };
}

/** Compares 32 uniforms with `density` at once, one binary digit at a time, until all are decided. */
function randomCell(next: () => number, density: number): number {
  let ones = 0;
  for (let open = -1, digits = density; open !== 0 && digits > 0;) {
    const decided = open & next();
    digits *= 2;
    if (digits >= 1) {
      ones |= decided;
      digits -= 1;
    }
    open ^= decided;
  }
  return ones;
}

function flipRareBits(view: MatrixView, next: () => number, share: number): void {
  const scale = 1 / Math.log1p(-share);
  const gap = (): number => Math.floor(Math.log(((next() >>> 0) + 0.5) / 2 ** 32) * scale);
  for (let at = gap(); at < view.rows * view.columns; at += 1 + gap()) {
    flipBit(view, Math.floor(at / view.columns), at % view.columns);
  }
}

/** Sets each bit of a whole, zeroed matrix with probability `density`. */
export function fillRandom(view: MatrixView, density: number, seed: number): void {
  const next = generator(seed);
  const { cells } = view;
  const rarer = Math.min(density, 1 - density);
  if (rarer >= RARE) {
    for (let at = 0; at < cells.length; at++) cells[at] = randomCell(next, density);
  } else {
    if (density > 0.5) cells.fill(-1);
    if (rarer > 0) flipRareBits(view, next, rarer);
  }
  clearTails(view);
}
