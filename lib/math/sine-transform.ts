// The sums wⱼ = Σₖ cₖ·zₖ·sin(j(2k − 1)π/(2d + 1)), j, k = 1…d, in d·log d operations for any d.
//
// Since j(2k − 1) = (j² − j) + k² − (j − k)², they are a convolution between chirps (Bluestein, 1968), which two
// Fourier transforms of a power of two compute. Complex arrays hold real and imaginary parts in turn.
import { allocate, checkMemory } from '../support/memory.js';
import { cosSinPi } from './elementary.js';
import { multiplyModulo } from './modular.js';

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

/** The Fourier transform by steps of radix 4, left in bit-reversed order. `twiddles` goes once round the unit circle. */
function forward(data: Float64Array, twiddles: Float64Array): void {
  let quarter = data.length >> 2;
  for (let stride = 1; quarter >= 2; quarter >>= 2, stride <<= 2) {
    for (let k = 0; k < quarter; k += 2) {
      const at = k * stride;
      const cos1 = twiddles[at];
      const sin1 = twiddles[at + 1];
      const cos2 = twiddles[2 * at];
      const sin2 = twiddles[2 * at + 1];
      const cos3 = twiddles[3 * at];
      const sin3 = twiddles[3 * at + 1];
      for (let a = k; a < data.length; a += 4 * quarter) {
        const b = a + quarter;
        const c = b + quarter;
        const d = c + quarter;
        const sumX = data[a] + data[c];
        const sumY = data[a + 1] + data[c + 1];
        const gapX = data[a] - data[c];
        const gapY = data[a + 1] - data[c + 1];
        const oddX = data[b] + data[d];
        const oddY = data[b + 1] + data[d + 1];
        const turnedX = data[b + 1] - data[d + 1];
        const turnedY = data[d] - data[b];
        data[a] = sumX + oddX;
        data[a + 1] = sumY + oddY;
        data[b] = (sumX - oddX) * cos2 - (sumY - oddY) * sin2;
        data[b + 1] = (sumX - oddX) * sin2 + (sumY - oddY) * cos2;
        data[c] = (gapX + turnedX) * cos1 - (gapY + turnedY) * sin1;
        data[c + 1] = (gapX + turnedX) * sin1 + (gapY + turnedY) * cos1;
        data[d] = (gapX - turnedX) * cos3 - (gapY - turnedY) * sin3;
        data[d + 1] = (gapX - turnedX) * sin3 + (gapY - turnedY) * cos3;
      }
    }
  }
  if (quarter === 1) pairUp(data);
}

/** Undoes `forward`, but for a factor of the size. */
function backward(data: Float64Array, twiddles: Float64Array): void {
  const needsPairs = Math.clz32(data.length) % 2 === 1;
  if (needsPairs) pairUp(data);
  for (let quarter = needsPairs ? 4 : 2; quarter < data.length; quarter <<= 2) {
    const stride = (data.length / (4 * quarter)) | 0;
    for (let k = 0; k < quarter; k += 2) {
      const at = k * stride;
      const cos1 = twiddles[at];
      const sin1 = twiddles[at + 1];
      const cos2 = twiddles[2 * at];
      const sin2 = twiddles[2 * at + 1];
      const cos3 = twiddles[3 * at];
      const sin3 = twiddles[3 * at + 1];
      for (let a = k; a < data.length; a += 4 * quarter) {
        const b = a + quarter;
        const c = b + quarter;
        const d = c + quarter;
        const aX = data[a];
        const aY = data[a + 1];
        const bX = data[b] * cos2 + data[b + 1] * sin2;
        const bY = data[b + 1] * cos2 - data[b] * sin2;
        const cX = data[c] * cos1 + data[c + 1] * sin1;
        const cY = data[c + 1] * cos1 - data[c] * sin1;
        const dX = data[d] * cos3 + data[d + 1] * sin3;
        const dY = data[d + 1] * cos3 - data[d] * sin3;
        data[a] = aX + bX + (cX + dX);
        data[a + 1] = aY + bY + (cY + dY);
        data[b] = aX - bX - (cY - dY);
        data[b + 1] = aY - bY + (cX - dX);
        data[c] = aX + bX - (cX + dX);
        data[c + 1] = aY + bY - (cY + dY);
        data[d] = aX - bX + (cY - dY);
        data[d + 1] = aY - bY - (cX - dX);
      }
    }
  }
}

function setPolar(data: Float64Array, at: number, length: number, halfTurns: number): void {
  const { cos, sin } = cosSinPi(halfTurns);
  data[at] = length * cos;
  data[at + 1] = length * sin;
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

    for (let k = 0; k < size; k++) setPolar(this.twiddles, 2 * k, 1, (-2 * k) / size);
    const angle = (x: number, y: number): number => multiplyModulo(x, y, 4 * d + 2) / (2 * d + 1);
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
