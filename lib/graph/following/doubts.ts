// The nodes that an index can no longer speak for, because the graph has changed since its snapshot. A node may be in
// doubt as a source, as a target, or both. The index is still right about every pair whose two ends are not.
import { allocate } from '../../support/memory.js';

export const AS_SOURCE = 1;
export const AS_TARGET = 2;
export const AS_EITHER = AS_SOURCE | AS_TARGET;

export class Doubts {
  /** How often a node has come into doubt. */
  count = 0;
  private readonly marks: Uint8Array;

  /** The snapshot has the indices below `indexLimit`. Any later one is in doubt from the start. */
  constructor(indexLimit: number) {
    this.marks = allocate(Uint8Array, indexLimit, 'Keeping the index');
  }

  has(node: number, role: number): boolean {
    return node >= this.marks.length || (this.marks[node] & role) !== 0;
  }

  add(node: number, role: number): void {
    if (node >= this.marks.length) this.count++;
    else if ((this.marks[node] & role) !== role) {
      this.marks[node] |= role;
      this.count++;
    }
  }
}
