// The part of a graph that lies on the matches of a pattern between two nodes.
import { allocate, checkMemory } from '../../support/memory.js';
import type { Edges } from '../core/adjacency.js';
import { EdgeBuffer } from '../core/edge-buffer.js';
import { IndexList } from '../core/index-list.js';
import type { Automaton, Move } from './automaton.js';
import { BACKWARD, FORWARD, type Side } from './plan.js';
import type { View } from './view.js';

const WHAT = 'Finding the edges that match';
// The mark of a node in a state.
const FROM_START = 1;
const ON_A_MATCH = 2;

export interface MatchingPart {
  /** The nodes on any match, nearest to the start first. */
  readonly nodes: Uint32Array;
  /** The edges on any match, as they are stored, among all the graph's nodes. */
  readonly edges: Edges;
}

/** A byte for each node in each state that a search comes to. */
class Marks {
  private readonly tables: (Uint8Array | undefined)[] = [];
  private bytes = 0;

  constructor(private readonly nodeCount: number) {}

  get(state: number, node: number): number {
    return this.tables[state]?.[node] ?? 0;
  }

  set(state: number, node: number, mark: number): void {
    if (!this.tables[state]) checkMemory((this.bytes += this.nodeCount), WHAT);
    (this.tables[state] ??= allocate(Uint8Array, this.nodeCount, WHAT))[node] = mark;
  }
}

/**
 * A search from the start marks each node in each state that it comes to. A second goes back from the goal through
 * those alone, so every edge that it takes lies on a match.
 */
export function matchingPart(view: View, { isAccepting, moves }: Automaton, start: number, goal: number): MatchingPart {
  const { count } = view.graph.space;
  const marks = new Marks(count);
  const edges = new EdgeBuffer(view.graph.kindNames.names);

  /** Gives each state and node that it came to, one after the other. */
  function search(side: Side, first: number, firstStates: readonly number[]): Uint32Array {
    const [wanted, mark] = side === FORWARD ? [0, FROM_START] : [FROM_START, ON_A_MATCH];
    const movesOf = isAccepting.map((): Move[] => []);
    for (const move of moves) movesOf[side === FORWARD ? move.from : move.to].push(move);
    const [queue, neighbours] = [new IndexList(WHAT), new IndexList(WHAT)];
    const visit = (state: number, node: number): void => {
      if (marks.get(state, node) !== wanted) return;
      marks.set(state, node, mark);
      queue.push(state);
      queue.push(node);
    };
    for (const state of firstStates) visit(state, first);
    for (let at = 0; at < queue.length; at += 2) {
      const node = queue.items[at + 1];
      for (const { from, to, step } of movesOf[queue.items[at]]) {
        neighbours.length = 0;
        view.addNeighbours(step, side, node, neighbours);
        for (let i = 0; i < neighbours.length; i += 2) {
          const next = neighbours.items[i];
          visit(side === FORWARD ? to : from, next);
          if (side === FORWARD || marks.get(from, next) !== ON_A_MATCH) continue;
          if (step.isBackwards) edges.add(node, next, neighbours.items[i + 1]);
          else edges.add(next, node, neighbours.items[i + 1]);
        }
      }
    }
    return queue.view();
  }

  const reached = search(FORWARD, start, view.blocks(start) ? [] : [0]);
  search(
    BACKWARD,
    goal,
    isAccepting.flatMap((accepts, state) => (accepts ? [state] : [])),
  );
  const [nodes, isListed] = [new IndexList(WHAT), allocate(Uint8Array, count, WHAT)];
  for (let at = 0; at < reached.length; at += 2) {
    const node = reached[at + 1];
    if (isListed[node] || marks.get(reached[at], node) !== ON_A_MATCH) continue;
    isListed[node] = 1;
    nodes.push(node);
  }
  return { nodes: nodes.view(), edges: edges.toAdjacency(count) };
}
