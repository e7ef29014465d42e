// The pairs that the benchmark asks about. Their two nodes always differ.
import type { Graph, ReachIndex } from 'bitwalk';
import { seededIndices } from '../inputs.js';

export interface Pairs {
  sources: Uint32Array;
  targets: Uint32Array;
}

export const PAIR_KINDS = ['uniform', 'reachable'] as const;
export type PairKind = (typeof PAIR_KINDS)[number];

function keep({ sources, targets }: Pairs, isKept: (position: number) => boolean): Pairs {
  return { sources: sources.filter((_, i) => isKept(i)), targets: targets.filter((_, i) => isKept(i)) };
}

export function uniformPairs(n: number, count: number, seed: number): Pairs {
  const draws = seededIndices(2 * count, () => n, seed);
  const pairs = { sources: draws.subarray(0, count), targets: draws.subarray(count) };
  return keep(pairs, (i) => pairs.sources[i] !== pairs.targets[i]);
}

/** Below this share of reachable pairs, drawing pairs until one holds takes too long, but a node reaches few others. */
const LEAST_SHARE_TO_DRAW = 0.01;

/** A random node that reaches any other, and one of those at random. */
function descendantPairs(graph: Graph, count: number): Pairs {
  const pairs = { sources: new Uint32Array(count), targets: new Uint32Array(count) };
  for (let found = 0, round = 1; found < count; round++) {
    const draws = seededIndices(2 * count, (i) => (i % 2 ? 2 ** 30 : graph.nodeCount), round);
    for (let i = 0; i < draws.length && found < count; i += 2) {
      const others = graph.descendants(draws[i]).filter((node) => node !== draws[i]);
      if (others.length === 0) continue;
      pairs.sources[found] = draws[i];
      pairs.targets[found++] = others[Math.floor((draws[i + 1] / 2 ** 30) * others.length)] as number;
    }
  }
  return pairs;
}

/** For a graph whose labels are its indices. */
export function drawPairs(graph: Graph, index: ReachIndex, count: number): Record<PairKind, Pairs> {
  const holding = (pairs: Pairs): Pairs => {
    const answers = index.hasMany(pairs.sources, pairs.targets);
    return keep(pairs, (i) => answers[i] === 1);
  };
  const uniform = uniformPairs(graph.nodeCount, count, 1);
  const share = holding(uniform).sources.length / count;
  const reachable =
    share < LEAST_SHARE_TO_DRAW
      ? descendantPairs(graph, count)
      : holding(uniformPairs(graph.nodeCount, Math.ceil(count / share), 2));
  return { uniform, reachable };
}
