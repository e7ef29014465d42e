// Replaces the walks through left-out nodes by edges.
//
// A search from each kept node would cross the same left-out stretch again and again. So each strong component of the
// left-out nodes first gets a list of exits, successors first. An exit is a kept node, or a component whose own list
// is too long to copy. Chains, cycles and dead ends then cost nothing to cross.
import { allocate } from '../../support/memory.js';
import type { Adjacency } from '../core/adjacency.js';
import { EdgeBuffer } from '../core/edge-buffer.js';
import { findComponents } from '../core/components.js';
import { IndexList } from '../core/index-list.js';

/** Copying a list costs its length for each edge that leads to it, so this bounds the work at that many passes. */
const LONGEST_COPIED_LIST = 16;
const WHAT = 'Bridging the left-out nodes';

/** The graph on the nodes below `keptCount`, with an edge wherever a walk has no such node between its ends. */
export function bridgeLeftOut({ offsets, targets }: Adjacency, keptCount: number): Adjacency {
  // Without their own edges, the kept nodes are components of one node each, and no walk passes through them.
  const keptEdges = offsets[keptCount];
  const cut = {
    offsets: offsets.map((offset) => Math.max(0, offset - keptEdges)),
    targets: targets.subarray(keptEdges),
  };
  const { count, componentOf, starts, members } = findComponents(cut);
  const keptNodeOf = (component: number): number =>
    members[starts[component]] < keptCount ? members[starts[component]] : -1;

  const exits = new IndexList(WHAT);
  const exitStarts = allocate(Uint32Array, count + 1, WHAT);
  /** The last list that each component was put in, counted from 1. */
  const listedIn = allocate(Uint32Array, count, WHAT);
  let list = 0;
  const addExit = (exit: number): void => {
    if (listedIn[exit] !== list) exits.push(exit);
    listedIn[exit] = list;
  };
  const addExitsOf = (component: number): void => {
    for (let at = exitStarts[component]; at < exitStarts[component + 1]; at++) addExit(exits.items[at]);
  };

  for (let component = 0; component < count; component++) {
    list++;
    for (let place = starts[component]; place < starts[component + 1]; place++) {
      const node = members[place];
      for (let edge = offsets[node]; node >= keptCount && edge < offsets[node + 1]; edge++) {
        const next = componentOf[targets[edge]];
        if (next === component) continue;
        if (targets[edge] < keptCount || exitStarts[next + 1] - exitStarts[next] > LONGEST_COPIED_LIST) addExit(next);
        else addExitsOf(next);
      }
    }
    exitStarts[component + 1] = exits.length;
  }

  // Each kept node's search uses the room after the lists as its queue.
  const bridged = new EdgeBuffer();
  for (let source = 0; source < keptCount; source++) {
    list++;
    exits.length = exitStarts[count];
    for (let edge = offsets[source]; edge < offsets[source + 1]; edge++) addExit(componentOf[targets[edge]]);
    for (let at = exitStarts[count]; at < exits.length; at++) {
      const target = keptNodeOf(exits.items[at]);
      if (target >= 0) bridged.add(source, target);
      else addExitsOf(exits.items[at]);
    }
  }
  return bridged.toAdjacency(keptCount);
}
