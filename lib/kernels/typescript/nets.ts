// The TypeScript twins of the kernels for base-2 nets.
import type { NetKernels } from '../net-kernels.js';

const WORD_SCALE = 1 / 0x8000_0000;

function lowestBit(value: number): number {
  return 31 - Math.clz32(value & -value);
}

export const typescriptNetKernels: NetKernels = {
  walk(columns, stride, fromDim, point, from, count, offset, out) {
    const dims = point.length;
    const added = offset / 0x1_0000_0000;
    // Four coordinates at a time stay in registers. Going by short runs of points keeps their output in the cache.
    const run = Math.max(16, Math.floor(2048 / dims));
    for (let first = 0; first < count; first += run) {
      const end = Math.min(first + run, count);
      let j = 0;
      for (; j + 4 <= dims; j += 4) {
        let a = point[j];
        let b = point[j + 1];
        let c = point[j + 2];
        let d = point[j + 3];
        for (let i = first, at = first * dims + j; i < end; i++, at += dims) {
          if (i > 0) {
            const column = lowestBit(from + i) * stride + fromDim + j;
            a ^= columns[column];
            b ^= columns[column + 1];
            c ^= columns[column + 2];
            d ^= columns[column + 3];
          }
          out[at] = a * WORD_SCALE + added;
          out[at + 1] = b * WORD_SCALE + added;
          out[at + 2] = c * WORD_SCALE + added;
          out[at + 3] = d * WORD_SCALE + added;
        }
        point[j] = a;
        point[j + 1] = b;
        point[j + 2] = c;
        point[j + 3] = d;
      }
      for (; j < dims; j++) {
        let a = point[j];
        for (let i = first, at = first * dims + j; i < end; i++, at += dims) {
          if (i > 0) a ^= columns[lowestBit(from + i) * stride + fromDim + j];
          out[at] = a * WORD_SCALE + added;
        }
        point[j] = a;
      }
    }
  },

  scrambleLeft(columns, stride, diagonals, out) {
    const depth = diagonals.length / stride;
    for (let first = 0; first < columns.length; first += stride) {
      for (let j = 0; j < stride; j++) {
        const column = columns[first + j];
        let sum = column;
        for (let d = 1; d <= depth; d++) sum ^= (column >>> d) & diagonals[(d - 1) * stride + j];
        out[first + j] = sum;
      }
    }
  },

  scrambleNested(steps, draws, out) {
    let word = draws[0];
    let index = 0;
    out[0] = word;
    for (let rank = 1; rank < draws.length; rank++) {
      const step = 3 * lowestBit(rank);
      word ^= steps[step] ^ (draws[rank] & steps[step + 1]);
      index ^= steps[step + 2];
      out[index] = word;
    }
  },
};
