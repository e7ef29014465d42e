// Passes over plain cells. Every operation is (x & y & both) ^ ((x ^ y) & either) for some masks, with y = x where there
// is one operand. That makes one loop without a branch, small enough to be inlined.
import { AND, NOT, type Op, OR, XOR } from '../kernels.js';
import { cellsFor, type MatrixView, rowStart } from '../view.js';

const bothMask = (op: Op): number => (op === XOR ? 0 : -1);
const eitherMask = (op: Op): number => (op === OR || op === XOR ? -1 : 0);
const hasTwoOperands = (op: Op): boolean => op === AND || op === OR || op === XOR;

export function bitwise(op: Op, out: Int32Array, a: Int32Array, b: Int32Array, length: number): void {
  const both = bothMask(op);
  const either = eitherMask(op);
  const flip = op === NOT ? -1 : 0;
  if (!hasTwoOperands(op)) b = a;
  for (let i = 1; i < length; i += 2) {
    out[i] = (a[i] & b[i] & both) ^ ((a[i] ^ b[i]) & either) ^ flip;
    out[i - 1] = (a[i - 1] & b[i - 1] & both) ^ ((a[i - 1] ^ b[i - 1]) & either) ^ flip;
  }
}

/** a = a op b, for short vectors. Two words a turn, each operation in its own loop, take half the time of `bitwise`. */
export function bitwiseInPlace(op: typeof AND | typeof OR | typeof XOR, a: Int32Array, b: Int32Array): void {
  let i = b.length | 0;
  if (op === AND) {
    for (; i >= 4; i -= 4) {
      a[i - 1] &= b[i - 1];
      a[i - 2] &= b[i - 2];
      a[i - 3] &= b[i - 3];
      a[i - 4] &= b[i - 4];
    }
  } else if (op === OR) {
    for (; i >= 4; i -= 4) {
      a[i - 1] |= b[i - 1];
      a[i - 2] |= b[i - 2];
      a[i - 3] |= b[i - 3];
      a[i - 4] |= b[i - 4];
    }
  } else {
    for (; i >= 4; i -= 4) {
      a[i - 1] ^= b[i - 1];
      a[i - 2] ^= b[i - 2];
      a[i - 3] ^= b[i - 3];
      a[i - 4] ^= b[i - 4];
    }
  }
  if (i > 0) bitwise(op, a, a, b, 2);
}

export function bitwiseViews(op: Op, out: MatrixView, a: MatrixView, b: MatrixView): void {
  const length = cellsFor(out.columns);
  const both = bothMask(op);
  const either = eitherMask(op);
  const flip = op === NOT ? -1 : 0;
  if (!hasTwoOperands(op)) b = a;
  const [z, x, y] = [out.cells, a.cells, b.cells];
  for (let row = 0; length > 0 && row < out.rows; row++) {
    for (let i = rowStart(a, row), j = rowStart(b, row), k = rowStart(out, row), end = k + length; k < end; i++, j++) {
      z[k++] = (x[i] & y[j] & both) ^ ((x[i] ^ y[j]) & either) ^ flip;
    }
  }
}

export function count(op: Op, a: Int32Array, b: Int32Array, length: number): number {
  const both = bothMask(op);
  const either = eitherMask(op);
  if (!hasTwoOperands(op)) b = a;
  let total = 0;
  // The two cells of a word share the later steps of the count.
  for (let i = 1; i < length; i += 2) {
    let x = (a[i] & b[i] & both) ^ ((a[i] ^ b[i]) & either);
    let y = (a[i - 1] & b[i - 1] & both) ^ ((a[i - 1] ^ b[i - 1]) & either);
    x = (x - ((x >>> 1) & 0x55555555)) | 0;
    y = (y - ((y >>> 1) & 0x55555555)) | 0;
    x = ((x & 0x33333333) + ((x >>> 2) & 0x33333333) + (y & 0x33333333) + ((y >>> 2) & 0x33333333)) | 0;
    total += Math.imul((x & 0x0f0f0f0f) + ((x >>> 4) & 0x0f0f0f0f), 0x01010101) >>> 24;
  }
  return op === NOT ? 32 * length - total : total;
}
