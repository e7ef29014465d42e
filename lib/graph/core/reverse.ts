// Turns edges round by counting sorts, in steps so short that the event loop can turn between them.
import { allocateLarge } from '../../memory/large-array.js';
import { ITEMS_A_STEP, touchPages } from '../../support/pacer.js';

const WHAT = 'Turning the edges round';

type Keys = Uint32Array | Uint16Array;

interface Lists {
  offsets: Uint32Array;
  targets: Uint32Array;
}

function tally(ends: Uint32Array, keys: Keys, start: number, end: number): void {
  for (let i = start; i < end; i++) ends[keys[i] + 1]++;
}

function sumUp(ends: Uint32Array, start: number, end: number, before: number): number {
  let sum = before;
  for (let i = start; i < end; i++) {
    const count = ends[i];
    ends[i] = sum;
    sum += count;
  }
  return sum;
}

/** Offsets for a list of each key, all empty: list k ends at `ends[k + 1]`, which moves on as it is filled. */
function* emptyEnds(keys: Keys, keyCount: number): Generator<void, Uint32Array> {
  const ends = allocateLarge(Uint32Array, keyCount + 1, WHAT);
  yield* touchPages(ends);
  for (let at = 0; at < keys.length; at += ITEMS_A_STEP) {
    if (at > 0) yield;
    tally(ends, keys, at, Math.min(at + ITEMS_A_STEP, keys.length));
  }
  for (let at = 0, sum = 0; at < ends.length; at += ITEMS_A_STEP) {
    if (at > 0) yield;
    sum = sumUp(ends, at, Math.min(at + ITEMS_A_STEP, ends.length), sum);
  }
  return ends;
}

/**
 * Puts the source of each edge from `start` up to `end` in the list of its key, and its target at the same place of
 * `carried`. The sources are `first` or later, and it gives the last.
 */
function deal(
  edges: Lists,
  keys: Keys,
  into: Lists,
  carried: Uint32Array | undefined,
  [first, start, end]: number[],
): number {
  const { offsets, targets } = edges;
  const { offsets: ends, targets: sources } = into;
  let node = first;
  for (let edge = start; edge < end; edge++) {
    while (offsets[node + 1] <= edge) node++;
    const at = ends[keys[edge] + 1]++;
    sources[at] = node;
    if (carried !== undefined) carried[at] = targets[edge];
  }
  return node;
}

/** For each key, the sources of the edges that have it, ascending. */
function* sourcesByKey(edges: Lists, keys: Keys, keyCount: number, carried?: Uint32Array): Generator<void, Lists> {
  const { offsets } = edges;
  const lists = { offsets: yield* emptyEnds(keys, keyCount), targets: allocateLarge(Uint32Array, keys.length, WHAT) };
  yield* touchPages(lists.targets);
  for (let node = 0, edge = 0; edge < keys.length;) {
    // A step is short in edges, for the sake of hubs, and in nodes, for the sake of those without edges.
    const endNode = Math.min(node + ITEMS_A_STEP, offsets.length - 1);
    const end = Math.min(edge + ITEMS_A_STEP, offsets[endNode]);
    const last = deal(edges, keys, lists, carried, [node, edge, end]);
    [node, edge] = [end === offsets[endNode] ? endNode : last, end];
    if (edge < keys.length) yield;
  }
  return lists;
}

function dealKind(
  sources: Uint32Array,
  targets: Uint32Array,
  into: Lists,
  ofEdge: Uint16Array,
  [kind, start, end]: number[],
): void {
  const { offsets: ends, targets: lists } = into;
  for (let edge = start; edge < end; edge++) {
    const at = ends[targets[edge] + 1]++;
    lists[at] = sources[edge];
    ofEdge[at] = kind;
  }
}

/** The edges pointing the other way. Those with kinds are put in order of kind first, so no list needs sorting. */
export function* reverseInSteps<Kinds extends { names: string[]; ofEdge: Uint16Array }>(
  edges: Lists & { kinds?: Kinds | undefined },
): Generator<void, Lists & { kinds?: Kinds }> {
  const { offsets, targets, kinds } = edges;
  const nodeCount = offsets.length - 1;
  if (!kinds) return yield* sourcesByKey(edges, targets, nodeCount);
  const targetsByKind = allocateLarge(Uint32Array, targets.length, WHAT);
  yield* touchPages(targetsByKind);
  const byKind = yield* sourcesByKey(edges, kinds.ofEdge, kinds.names.length, targetsByKind);
  const lists = {
    offsets: yield* emptyEnds(targets, nodeCount),
    targets: allocateLarge(Uint32Array, targets.length, WHAT),
  };
  const ofEdge = allocateLarge(Uint16Array, targets.length, WHAT);
  yield* touchPages(lists.targets);
  yield* touchPages(ofEdge);
  for (let kind = 0; kind < kinds.names.length; kind++) {
    for (let at = byKind.offsets[kind], end = byKind.offsets[kind + 1]; at < end; at += ITEMS_A_STEP) {
      dealKind(byKind.targets, targetsByKind, lists, ofEdge, [kind, at, Math.min(at + ITEMS_A_STEP, end)]);
      yield;
    }
  }
  return { ...lists, kinds: { ...kinds, ofEdge } };
}
