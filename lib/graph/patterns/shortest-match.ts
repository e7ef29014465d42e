// A shortest walk that matches. That takes whole levels from both ends, so it cannot cut the pattern as a walker does.
import type { Triple } from '../core/graph-input.js';
import { IndexList } from '../core/index-list.js';
import type { Label } from '../labels/label.js';
import type { Searchable } from '../search/searchable.js';
import { type Indices, listOf } from '../sets/given-nodes.js';
import type { Automaton } from './automaton.js';
import { SEARCHING } from './layers.js';
import { PairTable } from './pair-table.js';
import { BACKWARD, FORWARD, type Side } from './plan.js';
import { isAlong, type View } from './view.js';

/** An array of three, and its place in the list. */
const BYTES_A_TRIPLE = 88;

/** Edges as they are stored: each one's source and target in `ends`, and its kind. */
export class EdgeList {
  readonly ends = new IndexList(SEARCHING);
  readonly kinds = new IndexList(SEARCHING);

  /** Adds the edge that leads from `node` to `next`, or unless `along` the other way. */
  push(node: number, kind: number, next: number, along: boolean): void {
    this.ends.push(along ? node : next);
    this.ends.push(along ? next : node);
    this.kinds.push(kind);
  }

  toTriples<L extends Label>({ space, kindNames }: Searchable): Triple<L>[] {
    const { items, length } = this.kinds;
    const labels = space.labelsOf(this.ends.view(), BYTES_A_TRIPLE * length) as L[];
    return Array.from({ length }, (_, i) => [labels[2 * i], kindNames.names[items[i]], labels[2 * i + 1]]);
  }
}

/** One end of the search. Its table is its queue. */
class End {
  readonly pairs = new PairTable();
  /** Three numbers for each pair: the pair that it was found from, which for a first one is itself, the move and the kind. */
  readonly origins = new IndexList(SEARCHING);
  levelStart = 0;
  /** The edges that it will have read after its next level. */
  work = 0;

  constructor(
    readonly side: Side,
    /** For each state, the moves that this end makes from it. */
    readonly movesOf: readonly (readonly number[])[],
  ) {}

  /** Says whether the pair is new. */
  add(node: number, state: number, origin: number, move: number, kind: number): boolean {
    const { size } = this.pairs;
    if (this.pairs.add(node, state) < size) return false;
    this.origins.push(origin < 0 ? size : origin);
    this.origins.push(move);
    this.origins.push(kind);
    return true;
  }

  /** The pairs from one back to a first one. */
  trail(last: number): Uint32Array {
    const trail = new IndexList(SEARCHING);
    for (let pair = last, before = -1; pair !== before; [before, pair] = [pair, this.origins.items[3 * pair]])
      trail.push(pair);
    return trail.view();
  }
}

export class MatchFinder {
  private readonly movesOf: number[][][];

  constructor(private readonly automaton: Automaton) {
    this.movesOf = [FORWARD, BACKWARD].map(() => automaton.isAccepting.map(() => []));
    automaton.moves.forEach(({ from, to }, move) => {
      this.movesOf[FORWARD][from].push(move);
      this.movesOf[BACKWARD][to].push(move);
    });
  }

  /**
   * Appends a shortest match from a state to `out`, and says whether there is one. `shown` has the pairs on matches that
   * `out` holds already. The walk may stop at one of those, and its own are added.
   */
  find(view: View, starts: Indices, state: number, goals: Indices, out: EdgeList, shown?: PairTable): boolean {
    const forward = new End(FORWARD, this.movesOf[FORWARD]);
    const backward = new End(BACKWARD, this.movesOf[BACKWARD]);
    const isMet = (end: End, node: number, at: number): boolean =>
      end === backward
        ? forward.pairs.find(node, at) >= 0
        : backward.pairs.find(node, at) >= 0 || (shown?.find(node, at) ?? -1) >= 0;

    this.automaton.isAccepting.forEach((isAccepting, last) => {
      for (const goal of isAccepting ? listOf(goals) : []) if (!view.blocks(goal)) backward.add(goal, last, -1, 0, 0);
    });
    for (const start of listOf(starts)) {
      if (!view.blocks(start) && forward.add(start, state, -1, 0, 0) && isMet(forward, start, state)) return true;
    }
    if (!this.weigh(view, forward) || !this.weigh(view, backward)) return false;
    const neighbours = new IndexList(SEARCHING);
    for (;;) {
      const end = forward.work <= backward.work ? forward : backward;
      const { nodes, states, size } = end.pairs;
      for (let pair = end.levelStart; pair < size; pair++) {
        for (const move of end.movesOf[states.items[pair]]) {
          const { step, from, to } = this.automaton.moves[move];
          const at = end === forward ? to : from;
          neighbours.length = 0;
          view.addNeighbours(step, end.side, nodes.items[pair], neighbours);
          for (let i = 0; i < neighbours.length; i += 2) {
            const next = neighbours.items[i];
            if (!end.add(next, at, pair, move, neighbours.items[i + 1]) || !isMet(end, next, at)) continue;
            for (const half of [forward, backward]) this.write(half, half.pairs.find(next, at), out, shown);
            return true;
          }
        }
      }
      end.levelStart = size;
      if (!this.weigh(view, end)) return false;
    }
  }

  /** Adds an end's next level to its work, and says whether that has any edge. */
  private weigh(view: View, end: End): boolean {
    const { nodes, states, size } = end.pairs;
    const before = end.work;
    for (let pair = end.levelStart; pair < size; pair++) {
      for (const move of end.movesOf[states.items[pair]])
        end.work += view.cost(this.automaton.moves[move].step, end.side, nodes.items[pair]);
    }
    return end.work > before;
  }

  /** Appends one end's half of the walk, if it has a pair at the meeting. */
  private write(end: End, met: number, out: EdgeList, shown: PairTable | undefined): void {
    if (met < 0) return;
    const { nodes, states } = end.pairs;
    const origins = end.origins.items;
    const trail = end.trail(met);
    for (const pair of end.side === FORWARD ? trail.reverse() : trail) {
      const origin = origins[3 * pair];
      shown?.add(nodes.items[pair], states.items[pair]);
      const along = origin !== pair && isAlong(this.automaton.moves[origins[3 * pair + 1]].step, end.side);
      if (origin !== pair) out.push(nodes.items[origin], origins[3 * pair + 2], nodes.items[pair], along);
    }
  }
}
