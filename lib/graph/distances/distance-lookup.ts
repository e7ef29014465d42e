// Questions to an index of distances. Merging two lists would make each step wait for the one before. Instead, the
// source's distances are written into a table by hub, and the target's entries look themselves up there.
import { allocate } from '../../support/memory.js';
import {
  COMPONENT,
  CYCLE,
  type DistanceData,
  IN_END,
  IN_START,
  layoutOf,
  OUT_END,
  OUT_START,
  RECORD_WORDS,
} from './distance-data.js';

const FIRST_BASE = 2 ** 52;

/** What a thread needs beside the index to ask it. */
export function lookupBytes(nodeCount: number): number {
  return 8 * nodeCount;
}

export class DistanceLookup {
  private readonly nodeCount: number;
  private readonly records: Int32Array;
  private readonly entries: Int32Array;
  private readonly words: number;
  private readonly shift: number;
  private readonly mask: number;
  /**
   * For each hub of `source`, its distance plus `base`. The base falls by the number of nodes with each new source, so
   * what earlier ones left behind reads as too far to be a distance, and nothing needs clearing.
   */
  private table = new Float64Array(0);
  private base = -FIRST_BASE;
  private source = -1;

  constructor({ nodeCount, records, entries, distanceBits }: DistanceData) {
    const { words, shift, mask } = layoutOf(distanceBits);
    this.nodeCount = nodeCount;
    this.records = records;
    this.entries = entries;
    this.words = words;
    this.shift = shift;
    this.mask = mask;
  }

  /** The edges on a shortest walk of one edge or more, or 0 if there is none. The indices have been checked. */
  distance(source: number, target: number): number {
    const { records, entries, words, shift, mask } = this;
    const to = RECORD_WORDS * target;
    if (source === target) return records[to + CYCLE];
    if (records[RECORD_WORDS * source + COMPONENT] < records[to + COMPONENT]) return 0;
    const start = records[to + IN_START];
    const end = records[to + IN_END];
    if (source !== this.source) this.setSource(source);
    const { table, base } = this;
    const none = base + this.nodeCount;
    let least = none;
    for (let at = start; at < end; at += words) {
      const sum = table[entries[at] >>> shift] + (entries[at + words - 1] & mask);
      if (sum < least) least = sum;
    }
    return least < none ? (least - base) | 0 : 0;
  }

  private setSource(source: number): void {
    const { records, entries, words, shift, mask, nodeCount } = this;
    if (this.base < nodeCount) this.clear();
    const { table } = this;
    const base = (this.base -= nodeCount);
    const from = RECORD_WORDS * source;
    for (let at = records[from + OUT_START], end = records[from + OUT_END]; at < end; at += words)
      table[entries[at] >>> shift] = base + (entries[at + words - 1] & mask);
    this.source = source;
  }

  private clear(): void {
    if (this.table.length === 0) this.table = allocate(Float64Array, this.nodeCount, 'Asking the index of distances');
    this.table.fill(FIRST_BASE);
    this.base = FIRST_BASE;
  }
}
