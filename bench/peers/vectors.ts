// BitVector beside typedfastbitset.
import { BitMatrix, BitVector } from 'bitwalk';
import { TypedFastBitSet } from 'typedfastbitset';
import { race } from '../harness.js';
import { type Comparison, type Report, requireSame } from '../report.js';

const LENGTHS = [64, 1024, 10_000, 100_000, 1_000_000, 100_000_000];

export async function vectors(report: Report): Promise<void> {
  const rows: Comparison[] = [];
  for (const length of LENGTHS) {
    const words = [1, 2].map((seed) => BitMatrix.random(1, length, { seed }).toWords());
    const [a, b, sum] = [0, 1, 0].map((i) => new BitVector(words[i], length));
    const [x, y, theirSum] = [0, 1, 0].map((i) => TypedFastBitSet.fromWords(words[i].slice()));
    const operations = {
      'OR in place': [() => sum.selfOr(b), () => theirSum.union(y)],
      'AND into a new one': [() => a.and(b), () => x.new_intersection(y)],
      count: [() => a.count(), () => x.size()],
      andCount: [() => a.andCount(b), () => x.intersection_size(y)],
    };
    for (const [name, [ours, theirs]] of Object.entries(operations)) {
      const work = `${name}, ${length.toLocaleString('en-US')} bits`;
      const counts = [ours(), theirs()].map((result) =>
        typeof result === 'number' ? result : result instanceof BitVector ? result.count() : result.size(),
      );
      requireSame(work, ...counts);
      rows.push({ work, timings: await race({ bitwalk: ours, typedfastbitset: theirs }) });
    }
  }
  report.add('vectors', rows);
}
