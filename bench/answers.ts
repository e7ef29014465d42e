// Short digests of results. peers/drivers/driver.h makes the same ones.
import type { PackedMatrix, Relation } from 'bitwalk';

const SAMPLED_ROWS_APART = 97;

export function digestOfWords(words: Uint32Array): string {
  let hash = 0;
  for (let i = 0; i < words.length; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ words[i], 0x01000193) + 1;
  return String(hash >>> 0);
}

export function digestOfMatrix(matrix: PackedMatrix): string {
  return digestOfWords(matrix.toWords());
}

/** The number of pairs, and a sum over all the pairs of some rows. */
export function digestOfPairs(count: number, nodeCount: number, targetsOf: (node: number) => Iterable<number>): string {
  let sum = 0;
  for (let node = 0; node < nodeCount; node += SAMPLED_ROWS_APART) {
    for (const target of targetsOf(node)) sum = (sum + Math.imul(Math.imul(target + 1, target + 3), node + 1)) | 0;
  }
  return `${count}:${sum >>> 0}`;
}

/** For a relation on numbered nodes. */
export function digestOfRelation(relation: Relation): string {
  return digestOfPairs(relation.count(), relation.nodeCount, (node) => relation.targets(node) as number[]);
}
