// The product of a graph and a pattern: a vertex for each node in each state, and an edge for each move that an edge
// allows. Matches are then plain walks, so the closure and the index serve patterns too.
import { allocate, checkMemory } from '../../support/memory.js';
import { type Adjacency, checkGraphSize, type Edges, reverseEdges } from '../core/adjacency.js';
import { IndexList } from '../core/index-list.js';
import { kindAt, listsOf } from '../search/edge-lists.js';
import type { Automaton, Move } from './automaton.js';
import { findSpans, takesKind } from './steps.js';

const WHAT = 'The product of the graph and the pattern';

/** A pattern and a graph as plain data. The reversed edges are made if the pattern needs them and they are not here. */
export interface PatternTask {
  readonly text: string;
  readonly automaton: Automaton;
  readonly edges: Edges;
  readonly reversed: Edges | undefined;
}

/**
 * Vertex a is the node a at the start of a match. Only the vertices that those lead to are made. Lists are in no order,
 * and may have repeats.
 */
export interface Product extends Adjacency {
  /** For each vertex, the nodes at which a match ends with the next edge, or for a start with none. */
  readonly ends: Adjacency;
  /** Whether it has only the starts, and a match ends after every edge, as for `(a|b)+`. Then `ends` says nothing new. */
  readonly isPlain: boolean;
}

/** For each state, the first that has the same moves. Matches end on arrival, so accepting makes no difference after that. */
function firstWithSameMoves(movesOf: readonly Move[][], { isAccepting }: Automaton): number[] {
  const firstOf = new Map<string, number>();
  return movesOf.map((moves, state) => {
    const key = JSON.stringify([
      state === 0 && isAccepting[0],
      moves.map(({ to, step }) => [to, step.isBackwards, step.ranges]),
    ]);
    if (!firstOf.has(key)) firstOf.set(key, state);
    return firstOf.get(key) as number;
  });
}

export function productOf({ automaton, edges, reversed }: PatternTask): Product {
  const { isAccepting, moves } = automaton;
  const nodeCount = edges.offsets.length - 1;
  const forwards = listsOf(edges);
  const backwards = moves.some(({ step }) => step.isBackwards) ? listsOf(reversed ?? reverseEdges(edges)) : forwards;
  const movesOf = isAccepting.map((): Move[] => []);
  for (const move of moves) movesOf[move.from].push(move);
  const standIn = firstWithSameMoves(movesOf, automaton);

  /** For each state but the first, each node's vertex, or 0. */
  const vertexOf: (Uint32Array | undefined)[] = [];
  const [nodes, states, offsets, targets, endOffsets, ends] = Array.from({ length: 6 }, () => new IndexList(WHAT));
  let tableBytes = 0;
  const tableOf = (state: number): Uint32Array => {
    checkMemory((tableBytes += 4 * nodeCount), WHAT);
    return (vertexOf[state] = allocate(Uint32Array, nodeCount, WHAT));
  };
  for (const list of [offsets, endOffsets]) list.reserve(2 * nodeCount);
  const spans: number[] = [];
  for (let vertex = 0; vertex < nodeCount + nodes.length; vertex++) {
    const node = vertex < nodeCount ? vertex : nodes.items[vertex - nodeCount];
    const own = movesOf[vertex < nodeCount ? 0 : states.items[vertex - nodeCount]];
    offsets.push(targets.length);
    endOffsets.push(ends.length);
    if (vertex < nodeCount && isAccepting[0]) ends.push(node);
    for (let move = 0; move < own.length; move++) {
      const { step, to } = own[move];
      const lists = step.isBackwards ? backwards : forwards;
      const state = standIn[to];
      for (let i = 0, count = findSpans(lists, node, step, spans); i < count; i += 2) {
        for (let edge = spans[i], end = spans[i + 1]; edge < end; edge++) {
          if (!takesKind(step.bits, kindAt(lists, edge))) continue;
          const next = lists.targets[edge];
          // A start that accepts has its own node among its ends already.
          if (isAccepting[to] && to !== 0) ends.push(next);
          if (state === 0) targets.push(next);
          if (state === 0 || movesOf[state].length === 0) continue;
          const table = vertexOf[state] ?? tableOf(state);
          if (table[next] === 0) {
            table[next] = nodeCount + nodes.length;
            nodes.push(next);
            states.push(state);
          }
          targets.push(table[next]);
        }
      }
    }
    if (vertex % 4096 === 0)
      checkGraphSize(2 * nodeCount + nodes.length, targets.length + ends.length, tableBytes + 12 * vertex);
  }
  offsets.push(targets.length);
  endOffsets.push(ends.length);
  return {
    isPlain: moves.every(({ to }) => isAccepting[to] && standIn[to] === 0),
    offsets: offsets.view(),
    targets: targets.view(),
    ends: { offsets: endOffsets.view(), targets: ends.view() },
  };
}
