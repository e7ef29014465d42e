// Kinds of edge: their names, their numbers, and the order in which a node's edges are kept.
import { wrongType } from '../../support/checks.js';
import { type BitwalkError, failure } from '../../support/errors.js';
import { allocate } from '../../support/memory.js';
import { formatCount } from '../../support/text.js';
import { checkRoomToKeep, textBytes } from '../labels/heap-room.js';

/** The number of the empty name, which an edge without a kind has. */
export const NO_KIND = 0;
/** A kind's number takes 16 bits. */
export const MOST_KINDS = 0xffff;
/** Names lie on JavaScript's heap, so their size is bounded too. */
export const MOST_NAME_CHARACTERS = 2 ** 23;
/** A name's places in a growing list and a growing Map. */
const BYTES_A_NAME = 104;
const LONGEST_INSERTION_SORT = 32;
const WHAT = 'Sorting the edges';

/** The kinds of a graph's edges, as plain data. */
export interface EdgeKinds {
  /** By number. The first is empty, and every other is the kind of some edge. */
  names: string[];
  /** The kind of each entry of `targets`. */
  ofEdge: Uint16Array;
  /** The edges, when those that differ only in kind count as one. */
  pairCount: number;
}

export function checkKind(name: string, kind: unknown): string {
  if (typeof kind !== 'string') throw wrongType(name, 'a string', kind);
  return kind;
}

function tooManyKinds(): BitwalkError {
  const limit = `${formatCount(MOST_KINDS)} kinds of edge, with ${formatCount(MOST_NAME_CHARACTERS)} characters in all`;
  return failure('BITWALK_LIMIT', `A graph has at most ${limit}; are these really kinds, and not nodes or values?`);
}

/** Numbers the names of kinds in order of first appearance. */
export class KindNames {
  readonly names: string[] = [''];
  private readonly numbers = new Map([['', NO_KIND]]);
  private characters = 0;

  constructor(names: readonly string[] = []) {
    for (const name of names) this.add(name);
  }

  /** The number of a kind, or -1. */
  find(name: string): number {
    return this.numbers.get(name) ?? -1;
  }

  /** The number of a kind, new or known. */
  add(name: string): number {
    return this.numbers.get(name) ?? this.rename(this.names.length, name);
  }

  /** Whether a new kind with this name would be within the limits. */
  hasRoomFor(name: string): boolean {
    return this.names.length <= MOST_KINDS && this.characters + name.length <= MOST_NAME_CHARACTERS;
  }

  /** Gives a number to a new name, and forgets the name that had it. */
  rename(kind: number, name: string): number {
    const old = this.names[kind] as string | undefined;
    const characters = this.characters - (old?.length ?? 0) + name.length;
    if (kind > MOST_KINDS || characters > MOST_NAME_CHARACTERS) throw tooManyKinds();
    checkRoomToKeep(BYTES_A_NAME + textBytes(name.length), 'The names of the kinds of edge');
    if (old !== undefined) this.numbers.delete(old);
    // A copy, because the caller's string may be a slice that keeps a whole file or request alive.
    this.names[kind] = structuredClone(name);
    this.numbers.set(this.names[kind], kind);
    this.characters = characters;
    return kind;
  }
}

function insertionSort(targets: Uint32Array, kinds: Uint16Array, start: number, end: number): void {
  for (let i = start + 1; i < end; i++) {
    const target = targets[i];
    const kind = kinds[i];
    let at = i;
    for (; at > start && (kinds[at - 1] > kind || (kinds[at - 1] === kind && targets[at - 1] > target)); at--) {
      targets[at] = targets[at - 1];
      kinds[at] = kinds[at - 1];
    }
    targets[at] = target;
    kinds[at] = kind;
  }
}

/** Sorts each node's edges by kind, and those of one kind by target. */
export function sortByKind(offsets: Uint32Array, targets: Uint32Array, kinds: Uint16Array): void {
  let spare = new Float64Array(0);
  for (let node = 0; node + 1 < offsets.length; node++) {
    const start = offsets[node];
    const length = offsets[node + 1] - start;
    if (length <= LONGEST_INSERTION_SORT) {
      insertionSort(targets, kinds, start, start + length);
      continue;
    }
    if (spare.length < length) spare = allocate(Float64Array, length, WHAT);
    const keys = spare.subarray(0, length);
    let isSorted = true;
    for (let i = 0; i < length; i++) {
      keys[i] = kinds[start + i] * 2 ** 32 + targets[start + i];
      if (i > 0 && keys[i] < keys[i - 1]) isSorted = false;
    }
    if (isSorted) continue;
    keys.sort();
    for (let i = 0; i < length; i++) {
      kinds[start + i] = keys[i] / 2 ** 32;
      targets[start + i] = keys[i];
    }
  }
}

/** Closes sorted lists up over their repeats, in place, and gives the number of edges that are left. */
export function dropRepeats(offsets: Uint32Array, targets: Uint32Array, kinds: Uint16Array): number {
  let kept = 0;
  for (let node = 1, edge = 0; node < offsets.length; node++) {
    for (const first = kept, end = offsets[node]; edge < end; edge++) {
      if (kept > first && targets[edge] === targets[kept - 1] && kinds[edge] === kinds[kept - 1]) continue;
      kinds[kept] = kinds[edge];
      targets[kept++] = targets[edge];
    }
    offsets[node] = kept;
  }
  return kept;
}

function countPairs(offsets: Uint32Array, targets: Uint32Array): number {
  const lastSource = allocate(Uint32Array, offsets.length - 1, WHAT);
  let pairs = 0;
  for (let node = 1, edge = 0; node < offsets.length; node++) {
    for (const end = offsets[node]; edge < end; edge++) {
      if (lastSource[targets[edge]] !== node) pairs++;
      lastSource[targets[edge]] = node;
    }
  }
  return pairs;
}

/** The kinds of sorted lists, renumbered in place without the names that no edge has. With none left, it is undefined. */
export function kindsInUse(
  offsets: Uint32Array,
  targets: Uint32Array,
  ofEdge: Uint16Array,
  allNames: readonly string[],
): EdgeKinds | undefined {
  const newNumber = new Uint16Array(allNames.length);
  for (let edge = 0; edge < ofEdge.length; edge++) newNumber[ofEdge[edge]] = 1;
  const names = [''];
  for (let kind = 0; kind < allNames.length; kind++) {
    newNumber[kind] = kind !== NO_KIND && newNumber[kind] === 1 ? names.push(allNames[kind]) - 1 : NO_KIND;
  }
  if (names.length === 1) return undefined;
  if (names.length < allNames.length) ofEdge.forEach((kind, edge) => (ofEdge[edge] = newNumber[kind]));
  return { names, ofEdge, pairCount: countPairs(offsets, targets) };
}
