// P. L'Ecuyer, "Good parameters and implementations for combined multiple recursive random number generators" (1999),
// with the streams of L'Ecuyer, Simard, Chen and Kelton (2002). Every product stays below 2⁵³, so doubles are exact.
import {
  checkArrayLike,
  checkBoolean,
  checkInteger,
  type NoOptions,
  outOfRange,
  refuseOptions,
  wrongType,
} from '../support/checks.js';
import { failure } from '../support/errors.js';
import {
  checkIntegerRange,
  checkIntegerSpan,
  checkSpan,
  type NumberArray,
  type RandomStream,
} from './random-stream.js';

const M1 = 4294967087;
const M2 = 4294944443;
const A12 = 1403580;
const A13 = 810728;
const A21 = 527612;
const A23 = 1370589;
/** Close to 1 / (M1 + 1). Dividing instead would change last bits. */
const NORM = 2.328306549295728e-10;
const FIRST_SEED = 12345;
const STREAM_LOG2_LENGTH = 127;
const SUBSTREAM_LOG2_LENGTH = 76;

/** `value` modulo `modulus`. The rounded quotient is off by one so seldom that both branches are predicted. */
function reduce(value: number, modulus: number, inverse: number): number {
  const rest = value - Math.floor(value * inverse) * modulus;
  return rest < 0 ? rest + modulus : rest >= modulus ? rest - modulus : rest;
}

/** The output for the newest terms. `floor` adds M1 when x ≤ y, where a branch would be mispredicted half the time. */
function combine(x: number, y: number): number {
  return (x - y - Math.floor((x - y - 0.5) * (1 / M1)) * M1) * NORM;
}

/** A number of steps of both recurrences: two 3 × 3 matrices, one after the other, each column after column. */
type Jump = Float64Array;

/** Replaces the three terms at `at` by their product with the matrix at `from`. */
function advanceTerms(terms: Float64Array, at: number, jump: Jump, from: number, modulus: number): void {
  const inverse = 1 / modulus;
  // Halves of 16 bits keep the sums of products exact.
  const a = terms[at];
  const b = terms[at + 1];
  const c = terms[at + 2];
  for (let row = 0; row < 3; row++) {
    const p = jump[from + row];
    const q = jump[from + row + 3];
    const r = jump[from + row + 6];
    const high = reduce(p * (a >>> 16) + q * (b >>> 16) + r * (c >>> 16), modulus, inverse);
    terms[at + row] = reduce(high * 65536 + p * (a & 65535) + q * (b & 65535) + r * (c & 65535), modulus, inverse);
  }
}

function advance(state: Float64Array, jump: Jump): void {
  advanceTerms(state, 0, jump, 0, M1);
  advanceTerms(state, 3, jump, 9, M2);
}

function doubled(jump: Jump): Jump {
  const square = jump.slice();
  for (let at = 0; at < 18; at += 3) advanceTerms(square, at, jump, at < 9 ? 0 : 9, at < 9 ? M1 : M2);
  return square;
}

const jumps: Jump[] = [];

/** The jump of 2^`exponent` steps. */
function jumpOf(exponent: number): Jump {
  jumps[0] ??= Float64Array.of(0, 0, M1 - A13, 1, 0, A12, 0, 1, 0, 0, 0, M2 - A23, 1, 0, 0, 0, 1, A21);
  while (jumps.length <= exponent) jumps.push(doubled(jumps[jumps.length - 1]));
  return jumps[exponent];
}

/** Advances a state by `count` · 2^`exponent` steps. */
function skip(state: Float64Array, count: number, exponent: number): void {
  for (; count > 0; exponent++, count = Math.floor(count / 2)) if (count % 2 === 1) advance(state, jumpOf(exponent));
}

function checkSeed(seed: ArrayLike<number>): Float64Array {
  checkArrayLike('seed', seed);
  if (seed.length !== 6) throw outOfRange('the length of seed', '6', seed.length);
  const state = Float64Array.from(seed, (term, i) => checkInteger(`seed[${i}]`, term, 0, (i < 3 ? M1 : M2) - 1));
  if (state[0] + state[1] + state[2] === 0 || state[3] + state[4] + state[5] === 0) {
    throw failure('BITWALK_OUT_OF_RANGE', 'Neither the first three nor the last three numbers of seed may all be 0');
  }
  return state;
}

const SCRATCH_LENGTH = 512;
let uniformsScratch: Float64Array | undefined;

/** What has happened to any stream since an estimate last cleared these. */
export const streamWatch = {
  hasDrawn: false,
  /** One was rewound or cloned. Where a stream stands then no longer shows whether it was drawn from. */
  mayHideDraws: false,
};

const packageSeed = new Float64Array(6).fill(FIRST_SEED);

/**
 * L'Ecuyer's combined multiple recursive generator, of period near 2¹⁹¹. Each new instance starts 2¹²⁷ steps after the
 * previous one, and is divided into substreams of 2⁷⁶ steps. It gives SSJ's numbers from the same seed.
 */
export class MRG32k3a implements RandomStream {
  private readonly streamStart = packageSeed.slice();
  private readonly substreamStart = packageSeed.slice();
  private readonly state = packageSeed.slice();
  private readonly name: string | undefined;
  private precise = false;

  /** Makes the next stream. `name` shows in `toString()`. */
  constructor(name?: string, options?: NoOptions) {
    refuseOptions(options);
    if (name !== undefined && typeof name !== 'string') {
      throw wrongType('name', 'a string (give a seed to setSeed)', name);
    }
    this.name = name;
    advance(packageSeed, jumpOf(STREAM_LOG2_LENGTH));
  }

  /** Sets the start of the next stream to be made; see {@link MRG32k3a.setSeed}. At first it is six times 12345. */
  static setPackageSeed(seed: ArrayLike<number>): void {
    packageSeed.set(checkSeed(seed));
  }

  /**
   * Restarts this stream alone from `seed`: three integers below 4294967087, not all 0, then three below 4294944443,
   * not all 0.
   */
  setSeed(seed: ArrayLike<number>): void {
    this.streamStart.set(checkSeed(seed));
    this.resetStartStream();
  }

  /** A copy of the current state, which is a valid seed. */
  getState(): Float64Array {
    return this.state.slice();
  }

  /** While on, each number takes two steps and has 53 random bits instead of 32. */
  increasedPrecision(on: boolean): void {
    this.precise = checkBoolean('on', on);
  }

  /** {@inheritDoc RandomStream.resetStartStream} */
  resetStartStream(): void {
    this.substreamStart.set(this.streamStart);
    this.resetStartSubstream();
  }

  /** {@inheritDoc RandomStream.resetStartSubstream} */
  resetStartSubstream(): void {
    streamWatch.mayHideDraws = true;
    for (let i = 0; i < 6; i++) this.state[i] = this.substreamStart[i];
  }

  /** {@inheritDoc RandomStream.resetNextSubstream} */
  resetNextSubstream(): void {
    advance(this.substreamStart, jumpOf(SUBSTREAM_LOG2_LENGTH));
    this.resetStartSubstream();
  }

  /**
   * Goes to the start of the substream `count` after the current one, in time logarithmic in `count`.
   * @internal
   */
  skipSubstreams(count: number): void {
    skip(this.substreamStart, checkInteger('count', count), SUBSTREAM_LOG2_LENGTH);
    this.resetStartSubstream();
  }

  /**
   * Becomes the stream that a program makes after `index` others, if it never sets the package seed.
   * @internal
   */
  restartAsStream(index: number): void {
    checkInteger('index', index);
    skip(this.streamStart.fill(FIRST_SEED), index, STREAM_LOG2_LENGTH);
    this.resetStartStream();
  }

  /** {@inheritDoc RandomStream.nextDouble} */
  nextDouble(): number {
    streamWatch.hasDrawn = true;
    return this.precise ? this.twoSteps() : this.step();
  }

  /** {@inheritDoc RandomStream.nextInt} */
  nextInt(low: number, high: number): number {
    const size = checkIntegerRange(low, high);
    return low + Math.floor(this.nextDouble() * size);
  }

  /** {@inheritDoc RandomStream.nextArrayOfDouble} */
  nextArrayOfDouble(out: NumberArray, start: number, count: number): void {
    checkSpan(out, start, count);
    streamWatch.hasDrawn = true;
    const end = start + count;
    // A subclass with its own `nextDouble` must be asked for each number.
    if (this.precise || this.nextDouble !== MRG32k3a.prototype.nextDouble) {
      for (let i = start; i < end; i++) out[i] = this.nextDouble();
      return;
    }
    const state = this.state;
    let x0 = state[0];
    let x1 = state[1];
    let x2 = state[2];
    let y0 = state[3];
    let y1 = state[4];
    let y2 = state[5];
    for (let i = start; i < end; i++) {
      const x = reduce(A12 * x1 - A13 * x0, M1, 1 / M1);
      const y = reduce(A21 * y2 - A23 * y0, M2, 1 / M2);
      x0 = x1;
      x1 = x2;
      x2 = x;
      y0 = y1;
      y1 = y2;
      y2 = y;
      out[i] = combine(x, y);
    }
    state[0] = x0;
    state[1] = x1;
    state[2] = x2;
    state[3] = y0;
    state[4] = y1;
    state[5] = y2;
  }

  /** {@inheritDoc RandomStream.nextArrayOfInt} */
  nextArrayOfInt(low: number, high: number, out: NumberArray, start: number, count: number): void {
    const size = checkIntegerRange(low, high);
    checkIntegerSpan(out, start, count);
    const uniforms = (uniformsScratch ??= new Float64Array(SCRATCH_LENGTH));
    for (let at = start, end = start + count; at < end; at += SCRATCH_LENGTH) {
      const length = Math.min(SCRATCH_LENGTH, end - at);
      this.nextArrayOfDouble(uniforms, 0, length);
      for (let i = 0; i < length; i++) out[at + i] = low + Math.floor(uniforms[i] * size);
    }
  }

  /** An independent copy at the same position. The next stream to be made is not affected. */
  clone(): MRG32k3a {
    streamWatch.mayHideDraws = true;
    const next = packageSeed.slice();
    const copy = new MRG32k3a(this.name);
    packageSeed.set(next);
    copy.streamStart.set(this.streamStart);
    copy.substreamStart.set(this.substreamStart);
    copy.state.set(this.state);
    copy.precise = this.precise;
    return copy;
  }

  /** The name and the current state. */
  toString(): string {
    return `MRG32k3a${this.name ? ` ${this.name}` : ''} at state [${this.state.join(', ')}]`;
  }

  private step(): number {
    const state = this.state;
    const x1 = state[1];
    const y2 = state[5];
    const x = reduce(A12 * x1 - A13 * state[0], M1, 1 / M1);
    const y = reduce(A21 * y2 - A23 * state[3], M2, 1 / M2);
    state[0] = x1;
    state[1] = state[2];
    state[2] = x;
    state[3] = state[4];
    state[4] = y2;
    state[5] = y;
    return combine(x, y);
  }

  private twoSteps(): number {
    const sum = this.step() + this.step() / (1 << 24);
    // The largest sum below 1 would round up to 1.
    return Math.min((sum < 1 ? sum : sum - 1) + Number.EPSILON / 4, 1 - Number.EPSILON / 2);
  }
}

/** The same stream each time, far beyond any that a program makes. Making it does not affect those. */
export function spareStream(): MRG32k3a {
  const next = packageSeed.slice();
  const stream = new MRG32k3a();
  packageSeed.set(next);
  stream.restartAsStream(Number.MAX_SAFE_INTEGER);
  return stream;
}
