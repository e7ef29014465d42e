import { allocate } from '../../../support/memory.js';
import { NINE, ZERO } from '../../text/characters.js';
import type { GraphSink } from '../sink.js';
import { isInteger, mayBeNull } from './cell-words.js';

/** Where a label was seen, as bits: at which ends of a row, and whether ever without quotes. */
export const [SOURCE, TARGET, BARE] = [1, 2, 4];
export const BOTH_ENDS = SOURCE | TARGET;
const SHORT_TEXT_BYTES = 4096;

/** Those bits, for each node. Once a file has been read, they show what all its rows hold. */
export class Sides {
  bits = new Uint8Array(64);
  #text: Buffer | undefined;
  #shortText: string | undefined;

  constructor(private readonly sink: GraphSink) {}

  /** Returns the node. */
  mark(node: number, bits: number): number {
    this.makeRoom(node + 1)[node] |= bits;
    return node;
  }

  /** How many nodes have all of some bits. */
  count(wanted: number): number {
    let count = 0;
    for (let node = 0; node < this.bits.length; node++) if ((this.bits[node] & wanted) === wanted) count++;
    return count;
  }

  /** 0 for a label that is not in the table. */
  of(label: string): number {
    return this.bits[this.sink.labels.find(label)] ?? 0;
  }

  /** A test of whether a node is at one end, and never at the other. */
  isOnlyAt(side: number): (node: number) => boolean {
    return (node) => (this.bits[node] & BOTH_ENDS) === side;
  }

  /** The first labels that pass two tests, of which the quicker is given the node. None that may be a null does. */
  find(most: number, wants: (node: number) => boolean, test: (label: string) => boolean = () => true): string[] {
    const [{ labels }, found] = [this.sink, [] as string[]];
    for (let node = 0; node < labels.count && found.length < most; node++) {
      if (!wants(node)) continue;
      const label = String(labels.at(node));
      if (!mayBeNull(label) && test(label)) found.push(label);
    }
    return found;
  }

  /** The first labels at some ends that are no numbers. Most numbers are told by their bytes, since there may be millions. */
  words(most: number, ends: number, isNumber = isInteger): string[] {
    const { data } = this.sink.labels;
    if (data.kind !== 'table') return [];
    const { bytes, offsets } = data;
    const mayBeWord = (node: number): boolean => {
      let at = offsets[node];
      while (at < offsets[node + 1] && bytes[at] >= ZERO && bytes[at] <= NINE) at++;
      return at < offsets[node + 1] && (this.bits[node] & ends) !== 0;
    };
    return this.find(most, mayBeWord, (label) => !isNumber(label));
  }

  /** The text of all the labels, end to end, which is quick to search. */
  get text(): Buffer {
    if (this.#text) return this.#text;
    const { data } = this.sink.labels;
    const bytes = data.kind === 'table' ? data.bytes : Buffer.of();
    return (this.#text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  }

  /** False only if no label has this in it. Among few labels, that is quicker told than by any look-up. */
  mayHold(part: string): boolean {
    return this.text.length > SHORT_TEXT_BYTES || (this.#shortText ??= this.text.toString()).includes(part);
  }

  /** The first labels that hold a mark, unless both ends have such labels. */
  ofOneEndWith(mark: string, most: number): string[] {
    const [{ labels }, { text }, found] = [this.sink, this, [] as string[]];
    const offsets = labels.data.kind === 'table' ? labels.data.offsets : [];
    for (let node = 0, ends = 0, at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, offsets[node + 1])) {
      while (offsets[node + 1] <= at) node++;
      if ((ends |= this.bits[node] & BOTH_ENDS) === BOTH_ENDS) return [];
      if (found.length < most) found.push(String(labels.at(node)));
    }
    return found;
  }

  makeRoom(nodeCount: number): Uint8Array {
    if (nodeCount <= this.bits.length) return this.bits;
    const larger = allocate(Uint8Array, 2 * nodeCount, 'Numbering the nodes');
    larger.set(this.bits);
    return (this.bits = larger);
  }
}
