// The edges in one direction, as searches read them. Only this file knows how to find the parts of a list.
import type { Edges } from '../core/adjacency.js';
import { MOST_KINDS, NO_KIND } from '../core/kinds.js';
import { placeOf } from '../sets/node-order.js';

/**
 * It is one shape for a `Graph` and a `DynamicGraph`, so that the same compiled loop serves both. A list is sorted by
 * kind, and then by neighbour. It names a neighbour once for each kind, which a search that ignores kinds need not mind.
 */
export interface EdgeLists {
  /** A node's neighbours are `targets` from `offsets[stride * node]` up to `offsets[stride * node + 1]`. */
  offsets: Uint32Array;
  targets: Uint32Array;
  /** The kind of each entry of `targets`, if the graph has kinds. */
  kinds: Uint16Array | undefined;
  readonly stride: number;
  /**
   * A list that starts at this offset is split into runs that lie apart, which `runsOf` gives. Its two offsets then tell
   * only its length. It is -1 where no list is ever split.
   */
  readonly splitMark: number;
  readonly runs: ReadonlyMap<number, number[]> | undefined;
}

export function listsOf({ offsets, targets, kinds }: Edges): EdgeLists {
  return { offsets, targets, kinds: kinds?.ofEdge, stride: 1, splitMark: -1, runs: undefined };
}

export function degreeOf({ offsets, stride }: EdgeLists, node: number): number {
  return offsets[stride * node + 1] - offsets[stride * node];
}

export function kindAt({ kinds }: EdgeLists, edge: number): number {
  return kinds === undefined ? NO_KIND : kinds[edge];
}

/** The start and the end in `targets` of a list's first run, then of its second, and so on. Only a lone run may be empty. */
export function runsOf({ offsets, stride, splitMark, runs }: EdgeLists, node: number): number[] {
  const start = offsets[stride * node];
  return start === splitMark ? (runs?.get(node) as number[]) : [start, offsets[stride * node + 1]];
}

export function forEachEdge(lists: EdgeLists, node: number, visit: (neighbour: number, kind: number) => void): void {
  const runs = runsOf(lists, node);
  for (let run = 0; run < runs.length; run += 2) {
    for (let edge = runs[run], end = runs[run + 1]; edge < end; edge++) visit(lists.targets[edge], kindAt(lists, edge));
  }
}

/** The position in `runs` of the last run that starts with at most this edge, or else of the first. */
export function runFor(lists: EdgeLists, runs: readonly number[], kind: number, neighbour: number): number {
  let low = 0;
  for (let high = runs.length / 2 - 1; low < high;) {
    const middle = (low + high + 1) >>> 1;
    const first = runs[2 * middle];
    if ((kindAt(lists, first) - kind || lists.targets[first] - neighbour) <= 0) low = middle;
    else high = middle - 1;
  }
  return 2 * low;
}

/** The first position from `start` up to `end` that holds this edge or a later one, or else `end`. */
export function placeInRun(lists: EdgeLists, start: number, end: number, kind: number, neighbour: number): number {
  const { targets, kinds } = lists;
  if (kinds === undefined) return kind === NO_KIND ? placeOf(targets, start, end, neighbour) : end;
  let low = start;
  for (let high = end; low < high;) {
    const middle = low + ((high - low) >>> 1);
    if ((kinds[middle] - kind || targets[middle] - neighbour) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The position of this edge or of the next after it, or -1. */
function seek(lists: EdgeLists, runs: readonly number[], kind: number, neighbour: number): number {
  const run = runFor(lists, runs, kind, neighbour);
  const place = placeInRun(lists, runs[run], runs[run + 1], kind, neighbour);
  return place < runs[run + 1] ? place : run + 2 < runs.length ? runs[run + 2] : -1;
}

/** The first kind that an edge to `neighbour` has, or -1. It costs a search for each kind in the list. */
export function kindTo(lists: EdgeLists, node: number, neighbour: number): number {
  const { offsets, targets, stride } = lists;
  if (lists.kinds === undefined && offsets[stride * node] !== lists.splitMark) {
    const place = placeOf(targets, offsets[stride * node], offsets[stride * node + 1], neighbour);
    return place < offsets[stride * node + 1] && targets[place] === neighbour ? NO_KIND : -1;
  }
  const runs = runsOf(lists, node);
  const last = lists.kinds === undefined ? NO_KIND : MOST_KINDS;
  for (let kind: number = NO_KIND; kind <= last;) {
    const place = seek(lists, runs, kind, neighbour);
    if (place < 0) break;
    const found = kindAt(lists, place);
    if (targets[place] === neighbour) return found;
    kind = Math.max(found, kind + 1);
  }
  return -1;
}

export function hasEdgeOfKind(lists: EdgeLists, node: number, neighbour: number, kind: number): boolean {
  const place = seek(lists, runsOf(lists, node), kind, neighbour);
  return place >= 0 && lists.targets[place] === neighbour && kindAt(lists, place) === kind;
}
