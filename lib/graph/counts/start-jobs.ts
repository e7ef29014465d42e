// The counts that start at some nodes, by index: from the part of the graph that those reach to the entries of a Map.
import type { Job } from '../../jobs/definition.js';
import { allocate } from '../../support/memory.js';
import { partOf, type Progress } from '../../support/progress.js';
import { type Adjacency, reverseAdjacency } from '../core/adjacency.js';
import { findComponents } from '../core/components.js';
import { onPlainEdges } from '../core/plain-edges.js';
import { checkMapSize } from '../labels/map-keys.js';
import { firstNodeOnCycle } from '../pairs/reduction.js';
import { listsOf } from '../search/edge-lists.js';
import { NO_LIMITS, Search } from '../search/search.js';
import { IndexSet } from '../sets/index-set.js';
import type { Count } from './count-matrix.js';
import { findDominators } from './dominators.js';
import { type PackedCounts, packCounts } from './packed-counts.js';
import { reachedPart, type ReachedPart, type SearchMemory } from './reached-part.js';
import { countAllWalks, countWalks } from './walk-counts.js';

const WHAT = 'Listing the nodes';
/** The share of the progress that goes to finding the part. */
const SEARCH_SHARE = 0.1;

export interface StartsTask {
  readonly adjacency: Adjacency;
  readonly starts: Uint32Array;
  /** These two narrow the keys. */
  readonly among: Uint32Array | undefined;
  readonly limit: number;
}

export interface WalksTask extends StartsTask {
  readonly k: bigint | undefined;
}

/** The nodes at which walks end with their counts, or the cycle that makes them endless. */
export type FoundWalks<Counts> =
  { readonly keys: Uint32Array; readonly counts: Counts } | { readonly cycle: Uint32Array };

export interface FoundDominators {
  /** The keys, and then the other nodes that are values. So each label is made once. */
  readonly nodes: Uint32Array;
  /** For each key, the place of its dominator in `nodes`, or -1. */
  readonly above: Int32Array;
}

/** The keys, by their numbers in the part. */
function keysOf({ nodes }: ReachedPart, task: StartsTask, isKey: (at: number) => boolean): Uint32Array {
  const among = task.among && IndexSet.of(task.among, task.adjacency.offsets.length - 1);
  const keys = allocate(Uint32Array, Math.min(nodes.length, task.limit), WHAT);
  let count = 0;
  for (let at = 0; at < nodes.length && count < keys.length; at++) {
    if (isKey(at) && (!among || among.has(nodes[at]))) keys[count++] = at;
  }
  checkMapSize(count, 'set among or limit');
  return keys.slice(0, count);
}

function shortestCycle({ nodes, edges }: ReachedPart, through: number): Uint32Array {
  const search = new Search().reserve(nodes.length);
  const cycle = search.path(listsOf(edges), listsOf(reverseAdjacency(edges)), through, through, NO_LIMITS);
  return (cycle as Uint32Array).map((at) => nodes[at]);
}

export function findWalks(task: WalksTask, progress: Progress, memory?: SearchMemory): FoundWalks<Count[]> {
  const part = reachedPart(task.adjacency, task.starts, Number(task.k ?? Infinity), memory);
  const rest = partOf(progress, SEARCH_SHARE, 1);
  let counts: Count[];
  if (task.k === undefined) {
    const components = findComponents(part.edges);
    const onCycle = firstNodeOnCycle(part.edges, components);
    if (onCycle >= 0) return { cycle: shortestCycle(part, onCycle) };
    counts = countAllWalks(part.edges, part.starts, components, rest);
  } else counts = countWalks(part.edges, part.starts, task.k, rest);
  const keys = keysOf(part, task, (at) => counts[at] !== 0);
  for (let key = 0; key < keys.length; key++) {
    counts[key] = counts[keys[key]];
    keys[key] = part.nodes[keys[key]];
  }
  counts.length = keys.length;
  return { keys, counts };
}

export function listDominators(task: StartsTask, progress: Progress, memory?: SearchMemory): FoundDominators {
  const part = reachedPart(task.adjacency, task.starts, Infinity, memory);
  const roots = IndexSet.of(part.starts, part.nodes.length);
  const keys = keysOf(part, task, (at) => !roots.has(at));
  const dominators = findDominators(part.edges, part.starts, partOf(progress, SEARCH_SHARE, 1));
  const nodes = allocate(Uint32Array, part.nodes.length, WHAT);
  const places = allocate(Int32Array, part.nodes.length, WHAT).fill(-1);
  let count = 0;
  const placeOf = (at: number): number => {
    if (places[at] < 0) nodes[(places[at] = count++)] = part.nodes[at];
    return places[at];
  };
  keys.forEach(placeOf);
  const above = allocate(Int32Array, keys.length, WHAT);
  keys.forEach((at, key) => (above[key] = dominators[at] < 0 ? -1 : placeOf(dominators[at])));
  return { nodes: nodes.subarray(0, count), above };
}

const isTiny = ({ adjacency }: StartsTask): boolean => adjacency.offsets.length <= 100;

export const walkCountsJob: Job<'walkCounts', WalksTask, FoundWalks<PackedCounts>> = {
  name: 'walkCounts',
  lane: 'computing',
  run: onPlainEdges((task, progress) => {
    const found = findWalks(task, progress);
    return 'cycle' in found ? found : { keys: found.keys, counts: packCounts(found.counts) };
  }),
  isTiny: (task) => isTiny(task) && (task.k ?? 0n) <= 16n,
};

export const dominatorsJob: Job<'dominators', StartsTask, FoundDominators> = {
  name: 'dominators',
  lane: 'computing',
  run: onPlainEdges(listDominators),
  isTiny,
};
