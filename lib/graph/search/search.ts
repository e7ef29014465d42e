// Breadth-first searches by index, from one end or from both.
import { allocate } from '../../support/memory.js';
import { ALL, countOf, type Indices, listOf, type Wanted } from '../sets/given-nodes.js';
import { IndexSet } from '../sets/index-set.js';
import type { Barrier } from './barrier.js';
import type { EdgeLists } from './edge-lists.js';
import { Frontier } from './frontier.js';

/** Which walks count. */
export interface Limits {
  /** The most edges on a walk. */
  readonly within: number;
  /** Whether a walk may have no edge. */
  readonly reflexive: boolean;
  readonly barrier: Barrier | undefined;
}

export const NO_LIMITS: Limits = { within: Infinity, reflexive: false, barrier: undefined };
/** What `distance` gives when there is no walk. */
export const NO_WALK = -1;

/** What a search from one end found, nearest first. The next search overwrites it. */
export interface Reached {
  readonly nodes: Uint32Array;
  /** The nodes that are k edges away end at `levelEnds[k]`, for each k below `levels`. */
  readonly levelEnds: Uint32Array;
  readonly levels: number;
}

const WHAT = 'Searching the graph';
// The bits of a node's mark.
const FROM_START = 1;
const FROM_GOAL = 2;
/** A larger set at one end of a search is not marked until a search from the other end has cost as much as that would. */
const LARGEST_MARKED_SET = 32;
/** In place of a distance: a search from one end did not settle it in time. */
const UNSETTLED = -2;

/** Its marks are cleaned after each search and kept, so that a search costs only what it visits. */
export class Search {
  private marks: Uint8Array = new Uint8Array(0);
  private readonly forward = new Frontier(FROM_START, FROM_GOAL);
  private readonly backward = new Frontier(FROM_GOAL, FROM_START);
  /** The end whose edge met the other, in the last search from both. */
  private meeter = this.forward;
  /** Off the heap, since a long chain has as many levels as nodes. */
  private levelEnds: Uint32Array = new Uint32Array(16);
  private levels = 0;

  /** Makes it fit for the indices below `nodeCount`. */
  reserve(nodeCount: number): this {
    if (nodeCount > this.marks.length)
      this.marks = allocate(Uint8Array, Math.max(nodeCount, 2 * this.marks.length), WHAT);
    return this;
  }

  /** The edges on a shortest walk from any of the starts to any of the goals, or `NO_WALK`. */
  distance(outEdges: EdgeLists, inEdges: EdgeLists, starts: Indices, goals: Indices, limits: Limits): number {
    try {
      const hops = this.seekLargeSet(outEdges, inEdges, starts, goals, limits);
      return hops === UNSETTLED ? this.meet(outEdges, inEdges, starts, goals, limits) : hops;
    } finally {
      this.clear();
    }
  }

  /** The nodes on such a walk, with both ends. */
  path(outEdges: EdgeLists, inEdges: EdgeLists, starts: Indices, goals: Indices, limits: Limits): Uint32Array | null {
    const { forward, backward } = this;
    try {
      const alone = this.seekLargeSet(outEdges, inEdges, starts, goals, limits);
      const hops = alone === UNSETTLED ? this.meet(outEdges, inEdges, starts, goals, limits) : alone;
      if (hops === NO_WALK) return null;
      const path = allocate(Uint32Array, hops + 1, WHAT);
      if (alone !== UNSETTLED) {
        if (forward.count > 0) forward.writeTrail(forward.count - 1, path, hops, -1);
        else backward.writeTrail(backward.count - 1, path, 0, 1);
      } else if (hops === 0) path[0] = this.sharedEnd(goals);
      else {
        const { meeter } = this;
        const other = meeter === forward ? backward : forward;
        const met = other.nodes.lastIndexOf(meeter.metNode, other.count - 1);
        const [last, next] = meeter === forward ? [meeter.metFrom, met] : [met, meeter.metFrom];
        const length = forward.writeTrail(last, path, 0, 1);
        forward.writeTrail(last, path, length - 1, -1);
        backward.writeTrail(next, path, length, 1);
      }
      return path;
    } finally {
      this.clear();
    }
  }

  /** The wanted nodes at the end of a walk from any of the starts. */
  spread(edges: EdgeLists, starts: Indices, limits: Limits, wanted: Wanted = ALL): Reached {
    return this.spreadWithin(edges, starts, limits, wanted, Infinity) as Reached;
  }

  /** As `spread`, but undefined if that would read more than `mostEdges`. */
  spreadWithin(
    edges: EdgeLists,
    starts: Indices,
    limits: Limits,
    wanted: Wanted,
    mostEdges: number,
  ): Reached | undefined {
    const { forward } = this;
    let nodes: Uint32Array;
    try {
      if (!this.advanceAlone(forward, edges, starts, limits, wanted, mostEdges)) return undefined;
      nodes = forward.nodes.subarray(0, forward.count);
    } finally {
      this.clear();
    }
    const { levelEnds, levels } = this;
    const skipped = limits.reflexive ? 0 : levelEnds[0];
    const { among, limit } = wanted;
    if (among === undefined) {
      for (let level = 0; level < levels; level++) levelEnds[level] = Math.min(levelEnds[level] - skipped, limit);
      return { nodes: nodes.subarray(skipped, skipped + limit), levelEnds, levels };
    }
    let kept = 0;
    for (let level = 0, at = skipped; level < levels; levelEnds[level++] = kept) {
      for (; at < levelEnds[level] && kept < limit; at++) if (among.has(nodes[at])) nodes[kept++] = nodes[at];
    }
    return { nodes: nodes.subarray(0, kept), levelEnds, levels };
  }

  /** Searches from one end until it has what is wanted, and notes its levels. It gives false if it ran out of edges. */
  private advanceAlone(
    end: Frontier,
    edges: EdgeLists,
    starts: Indices,
    { within, reflexive, barrier }: Limits,
    { among, limit }: Wanted,
    mostEdges: number,
  ): boolean {
    const { marks } = this;
    const most = Math.min(limit, among?.size ?? Infinity);
    end.wanted = most > marks.length ? -1 : most;
    end.among = among;
    if (reflexive && end.wanted > 0) {
      for (const node of listOf(starts)) {
        if (marks[node] !== 0 || barrier?.blocks(node)) continue;
        end.beginAt(node, marks);
        if (end.isLastWanted(node)) break;
      }
    } else this.begin(end, starts, barrier);
    // A start that does not reach itself for free loses its mark, so that a walk can find it again.
    for (let at = 0; !reflexive && at < end.count; at++) marks[end.nodes[at]] = 0;
    this.levels = 0;
    this.endLevel(end.count);
    for (let edgesLeft = mostEdges; this.levels <= within && end.levelStart < end.count && end.wanted !== 0;) {
      if (edgesLeft !== Infinity && (edgesLeft -= end.edgesAhead(edges)) < 0) return false;
      end.advance(edges, marks, barrier);
      this.endLevel(end.count);
    }
    return true;
  }

  private endLevel(count: number): void {
    if (this.levels === this.levelEnds.length) {
      const longer = allocate(Uint32Array, 2 * this.levels, WHAT);
      longer.set(this.levelEnds);
      this.levelEnds = longer;
    }
    this.levelEnds[this.levels++] = count;
  }

  /** If one end is a large set, looks for it from the other. The last node that was found is then the set's. */
  private seekLargeSet(
    outEdges: EdgeLists,
    inEdges: EdgeLists,
    starts: Indices,
    goals: Indices,
    limits: Limits,
  ): number {
    if (typeof starts === 'number' && typeof goals === 'number') return UNSETTLED;
    const isForward = countOf(goals) >= countOf(starts);
    const [from, among] = isForward ? [starts, goals] : [goals, starts];
    if (!(among instanceof IndexSet) || among.size <= LARGEST_MARKED_SET) return UNSETTLED;
    const [end, edges] = isForward ? [this.forward, outEdges] : [this.backward, inEdges];
    if (this.advanceAlone(end, edges, from, limits, { among, limit: 1 }, among.size)) {
      return end.wanted === 0 ? this.levels - 1 : NO_WALK;
    }
    this.clear();
    return UNSETTLED;
  }

  /**
   * The end that will have read fewer edges advances next. Counting nodes instead would walk into a hub's million
   * edges while the other end had a handful left. Whole levels make the first meeting a shortest walk.
   */
  private meet(outEdges: EdgeLists, inEdges: EdgeLists, starts: Indices, goals: Indices, limits: Limits): number {
    const { forward, backward, marks } = this;
    const { barrier } = limits;
    this.begin(forward, starts, barrier);
    if (limits.reflexive && this.sharedEnd(goals) >= 0) return 0;
    this.begin(backward, goals, barrier);
    let forwardEdges = forward.edgesAhead(outEdges);
    let backwardEdges = backward.edgesAhead(inEdges);
    if (forwardEdges === 0 || backwardEdges === 0) return NO_WALK;
    for (let hops = 1; hops <= limits.within; hops++) {
      const isForward = forwardEdges <= backwardEdges;
      const end = isForward ? forward : backward;
      const edges = isForward ? outEdges : inEdges;
      if (end.advance(edges, marks, barrier)) {
        this.meeter = end;
        return hops;
      }
      const ahead = end.edgesAhead(edges);
      if (ahead === 0) break;
      if (isForward) forwardEdges += ahead;
      else backwardEdges += ahead;
    }
    return NO_WALK;
  }

  private begin(end: Frontier, nodes: Indices, barrier: Barrier | undefined): void {
    if (typeof nodes === 'number') {
      if (barrier === undefined || !barrier.blocks(nodes)) end.beginAt(nodes, this.marks);
      return;
    }
    const list = listOf(nodes);
    for (let i = 0; i < list.length; i++) this.begin(end, list[i], barrier);
  }

  /** The first goal that is a start too, or -1. */
  private sharedEnd(goals: Indices): number {
    for (const goal of listOf(goals)) if ((this.marks[goal] & FROM_START) !== 0) return goal;
    return -1;
  }

  private clear(): void {
    this.forward.clear(this.marks);
    this.backward.clear(this.marks);
  }
}
