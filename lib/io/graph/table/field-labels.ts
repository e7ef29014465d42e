// Turns the fields of a table into node indices. In a large graph nearly every look-up misses the CPU's cache, so
// fields are queued and looked up in tight loops, where the misses overlap.
import type { LabelBuilder } from '../../../graph/labels/label-builder.js';
import { unguardFormula } from '../../formula-guard.js';
import { APOSTROPHE, CR, LF, NINE, POINT, QUOTE, SPACE, TAB, ZERO } from '../../text/characters.js';
import { ID_DIGITS, idOf, IdTable, NO_ID } from './id-table.js';
import type { Records } from '../lines/records.js';
import { BARE } from './sides.js';

/** The most fields that may be queued. */
export const BATCH_FIELDS = 512;

/** Every reader uses these, since each empties the queue before it lets another run. */
const [starts, ends, ids, indices, hashes] = Array.from({ length: 5 }, () => new Int32Array(BATCH_FIELDS));
const bare = new Uint8Array(BATCH_FIELDS);

export class FieldLabels {
  queued = 0;
  /** Whether some label so far was no short number. */
  hasNames = false;
  /** For each queued field, `BARE` unless it is in quotes or behind a formula's guard. */
  readonly bare = bare;
  private readonly idTable = new IdTable();

  constructor(
    private readonly records: Records,
    private readonly builder: LabelBuilder,
  ) {}

  /** Queues a field of the current record, which is not empty. Its bytes may be rewritten. */
  enqueue(field: number): void {
    const { records } = this;
    const { bytes } = records;
    const start = records.starts[field];
    let end = records.ends[field];
    const id = idOf(bytes, start, end);
    const isQuoted = records.isQuoted(field) || bytes[start] === APOSTROPHE;
    if (id === NO_ID && isQuoted) end = this.unescape(field);
    bare[this.queued] = isQuoted ? 0 : BARE;
    starts[this.queued] = start;
    ends[this.queued] = end;
    ids[this.queued++] = id;
  }

  /**
   * The quick way through the commonest lines: two ids and then only weights, `width` fields in all, with one
   * separator after each. Queues such lines until another kind comes or the queue is full, and returns how many.
   */
  enqueueIdLines(width: number): number {
    const { records } = this;
    const { bytes, limit, delimiter } = records;
    const twin = delimiter === SPACE ? TAB : delimiter;
    let { queued } = this;
    let lineStart = records.position;
    lines: while (queued < BATCH_FIELDS && lineStart < limit) {
      let at = lineStart;
      let byte = 0;
      for (let field = 0; field < width; field++) {
        if (field > 0 && byte !== delimiter && byte !== twin) break lines;
        const start = at;
        let id = 0;
        for (byte = bytes[at++]; byte >= ZERO && byte <= NINE; byte = bytes[at++]) id = (id * 10 + byte - ZERO) | 0;
        const digits = at - 1 - start;
        if (digits === 0) break lines;
        if (field >= 2) {
          if (byte === POINT)
            do byte = bytes[at++];
            while (byte >= ZERO && byte <= NINE);
          continue;
        }
        starts[queued + field] = start;
        ends[queued + field] = at - 1;
        ids[queued + field] = digits > ID_DIGITS || (digits > 1 && bytes[start] === ZERO) ? NO_ID : id;
      }
      if (byte === SPACE) byte = bytes[at++];
      if (byte !== LF && byte !== CR) break;
      lineStart = byte === CR && bytes[at] === LF ? at + 1 : at;
      queued += 2;
    }
    const lineCount = (queued - this.queued) >> 1;
    bare.fill(BARE, this.queued, queued);
    this.queued = queued;
    records.position = lineStart;
    records.nextLine += lineCount;
    return lineCount;
  }

  /** Empties the queue, before the records move to other text. Returns the index of each field, in order. */
  resolve(): Int32Array {
    const { idTable, builder, queued } = this;
    const { bytes } = this.records;
    let names = 0;
    for (let i = 0; i < queued; i++) if (ids[i] === NO_ID) hashes[names++] = builder.hashOf(bytes, starts[i], ends[i]);
    this.hasNames ||= names > 0;
    if (builder.count > BATCH_FIELDS) builder.prefetch(hashes, names);
    if (names < queued) idTable.lookUp(ids, queued, indices);
    for (let i = 0, name = 0; i < queued; i++) {
      if (ids[i] === NO_ID) {
        indices[i] = builder.addHashed(hashes[name++], bytes, starts[i], ends[i]);
      } else if (indices[i] < 0) {
        const fresh = builder.count;
        indices[i] = idTable.intern(ids[i], fresh);
        if (indices[i] === fresh) builder.addDistinct(bytes, starts[i], ends[i]);
      }
    }
    this.queued = 0;
    return indices;
  }

  /** Takes doubled quotes and a formula's guard out of a field, in place. Returns its new end. */
  private unescape(field: number): number {
    const { records } = this;
    const { bytes } = records;
    const [start, end] = [records.starts[field], records.ends[field]];
    if (bytes[start] !== APOSTROPHE && bytes.indexOf(QUOTE, start) === end) return end;
    const text = records.text(field);
    return start + bytes.write(records.delimiter === SPACE ? text : unguardFormula(text), start);
  }
}
