// Passes over plain cells. Each operation has a loop of its own, so that no loop holds a branch or a call.
import { AND, NOT, type Op, OR, XOR } from '../kernels.js';
import { cellsFor, countBits, type MatrixView, rowStart } from '../view.js';

export function bitwise(op: Op, out: Int32Array, a: Int32Array, b: Int32Array, length: number): void {
  if (op === AND) for (let i = 0; i < length; i++) out[i] = a[i] & b[i];
  else if (op === OR) for (let i = 0; i < length; i++) out[i] = a[i] | b[i];
  else if (op === XOR) for (let i = 0; i < length; i++) out[i] = a[i] ^ b[i];
  else if (op === NOT) for (let i = 0; i < length; i++) out[i] = ~a[i];
  else for (let i = 0; i < length; i++) out[i] = a[i];
}

export function bitwiseViews(op: Op, out: MatrixView, a: MatrixView, b: MatrixView): void {
  const length = cellsFor(out.columns);
  const [z, x, y] = [out.cells, a.cells, b.cells];
  for (let row = 0; length > 0 && row < out.rows; row++) {
    let i = rowStart(a, row);
    let j = rowStart(b, row);
    let k = rowStart(out, row);
    const end = k + length;
    if (op === AND) while (k < end) z[k++] = x[i++] & y[j++];
    else if (op === OR) while (k < end) z[k++] = x[i++] | y[j++];
    else if (op === XOR) while (k < end) z[k++] = x[i++] ^ y[j++];
    else if (op === NOT) while (k < end) z[k++] = ~x[i++];
    else while (k < end) z[k++] = x[i++];
  }
}

export function count(op: Op, a: Int32Array, b: Int32Array, length: number): number {
  let total = 0;
  if (op === AND) for (let i = 0; i < length; i++) total += countBits(a[i] & b[i]);
  else if (op === OR) for (let i = 0; i < length; i++) total += countBits(a[i] | b[i]);
  else if (op === XOR) for (let i = 0; i < length; i++) total += countBits(a[i] ^ b[i]);
  else for (let i = 0; i < length; i++) total += countBits(a[i]);
  return op === NOT ? 32 * length - total : total;
}
