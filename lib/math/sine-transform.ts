// The sums wⱼ = Σₖ cₖ·zₖ·sin(j(2k − 1)π/(2d + 1)), j, k = 1…d, in d·log d operations for any d.
//
// Since j(2k − 1) = (j² − j) + k² − (j − k)², they are a convolution between chirps (Bluestein, 1968), which two
// Fourier transforms of a power of two compute. Complex arrays hold real and imaginary parts in turn.
import { allocate, checkMemory } from '../support/memory.js';

/** Joins or splits neighbours, which needs no twiddle factor. */
function pairUp(data: Float64Array): void {
  for (let a = 0; a < data.length; a += 4) {
    const real = data[a + 2];
    const imaginary = data[a + 3];
    data[a + 2] = data[a] - real;
    data[a + 3] = data[a + 1] - imaginary;
    data[a] += real;
    data[a + 1] += imaginary;
  }
}

/** The Fourier transform, left in bit-reversed order. `twiddles[half + k]` starts e^(−iπk/half). */
function forward(data: Float64Array, twiddles: Float64Array): void {
  for (let half = data.length >> 1; half > 2; half >>= 1) {
    for (let k = 0; k < half; k += 2) {
      const cos = twiddles[half + k];
      const sin = twiddles[half + k + 1];
      for (let a = k; a < data.length; a += 2 * half) {
        const aReal = data[a];
        const aImaginary = data[a + 1];
        const bReal = data[a + half];
        const bImaginary = data[a + half + 1];
        data[a] = aReal + bReal;
        data[a + 1] = aImaginary + bImaginary;
        data[a + half] = (aReal - bReal) * cos - (aImaginary - bImaginary) * sin;
        data[a + half + 1] = (aReal - bReal) * sin + (aImaginary - bImaginary) * cos;
      }
    }
  }
  pairUp(data);
}

/** Undoes `forward`, but for a factor of the size. */
function backward(data: Float64Array, twiddles: Float64Array): void {
  pairUp(data);
  for (let half = 4; half < data.length; half <<= 1) {
    for (let k = 0; k < half; k += 2) {
      const cos = twiddles[half + k];
      const sin = twiddles[half + k + 1];
      for (let a = k; a < data.length; a += 2 * half) {
        const aReal = data[a];
        const aImaginary = data[a + 1];
        const bReal = data[a + half] * cos + data[a + half + 1] * sin;
        const bImaginary = data[a + half + 1] * cos - data[a + half] * sin;
        data[a] = aReal + bReal;
        data[a + 1] = aImaginary + bImaginary;
        data[a + half] = aReal - bReal;
        data[a + half + 1] = aImaginary - bImaginary;
      }
    }
  }
}

function setPolar(data: Float64Array, at: number, length: number, angle: number): void {
  data[at] = length * Math.cos(angle);
  data[at + 1] = length * Math.sin(angle);
}

/** x·y modulo `modulus`, exact for numbers below 2³². */
function productModulo(x: number, y: number, modulus: number): number {
  return (((x * (y >>> 16)) % modulus) * 65536 + x * (y & 65535)) % modulus;
}

/** The transform for fixed weights c. */
export class SineTransform {
  private readonly work: Float64Array;
  private readonly twiddles: Float64Array;
  private readonly kernel: Float64Array;
  private readonly before: Float64Array;
  private readonly after: Float64Array;

  constructor(weights: Float64Array) {
    const d = weights.length;
    let size = 2;
    while (size < 2 * d - 1) size *= 2;
    const what = `Principal components on ${d} steps`;
    checkMemory(16 * (3 * size + 2 * d), what, 'use a bridge');
    const complex = (length: number): Float64Array => allocate(Float64Array, 2 * length, what);
    [this.work, this.twiddles, this.kernel, this.before, this.after] = [size, size, size, d, d].map(complex);

    for (let half = 4; half <= size; half *= 2) {
      for (let k = 0; k < half; k += 2) setPolar(this.twiddles, half + k, 1, (-Math.PI * k) / half);
    }
    const angle = (x: number, y: number): number => (Math.PI * productModulo(x, y, 4 * d + 2)) / (2 * d + 1);
    for (let n = 0; n < d; n++) {
      setPolar(this.before, 2 * n, weights[n], angle(n + 1, n + 1));
      setPolar(this.after, 2 * n, 1 / size, angle(n + 1, n));
      setPolar(this.kernel, 2 * n, 1, -angle(n, n));
      setPolar(this.kernel, 2 * ((size - n) % size), 1, -angle(n, n));
    }
    forward(this.kernel, this.twiddles);
  }

  /** Reads z₁… from `z[0…]`, and stores w₁… in `out[1…]`. */
  apply(z: Float64Array, out: Float64Array): void {
    const { work, kernel, before, after } = this;
    for (let at = 0; at < before.length; at++) work[at] = before[at] * z[at >> 1];
    work.fill(0, before.length);
    forward(work, this.twiddles);
    for (let at = 0; at < work.length; at += 2) {
      const real = work[at];
      work[at] = real * kernel[at] - work[at + 1] * kernel[at + 1];
      work[at + 1] = real * kernel[at + 1] + work[at + 1] * kernel[at];
    }
    backward(work, this.twiddles);
    for (let at = 0; at < after.length; at += 2)
      out[1 + (at >> 1)] = work[at] * after[at + 1] + work[at + 1] * after[at];
  }
}
