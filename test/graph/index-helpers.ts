import { buildIndex } from '../../lib/graph/index/build.js';
import { ReachIndex } from '../../lib/graph/index/reach-index.js';

/** An index of the given form, which has a spine if the graph has a path of `shortestSpine` components. */
export function forcedIndex(graph, { form, shortestSpine = undefined, reflexive = false }) {
  return ReachIndex.fromParts(buildIndex({ adjacency: graph.outEdges, reflexive, form, shortestSpine }), graph.labels);
}

export function allPairs(n) {
  const places = new Uint32Array(n * n);
  return [places.map((_, i) => i / n), places.map((_, i) => i % n)];
}

/** The first pair on which an index differs from a relation, one at a time or in bulk. */
export function firstDifference(index, relation, [sources, targets] = allPairs(relation.nodeCount)) {
  const bulk = index.hasMany(sources, targets);
  const at = sources.findIndex((source, i) => {
    const expected = relation.hasIndex(source, targets[i]);
    return index.hasIndex(source, targets[i]) !== expected || bulk[i] !== Number(expected);
  });
  return at < 0 ? undefined : [sources[at], targets[at]];
}

/** The first pair from one of the `sources` on which an index of distances differs from a plain breadth-first search. */
export function firstWrongDistance(index, { nodeCount, outEdges: { offsets, targets } }, sources = undefined) {
  for (const source of sources ?? new Uint32Array(nodeCount).keys()) {
    const distances = new Uint32Array(nodeCount);
    const queue = [source];
    for (let head = 0; head < queue.length; head++) {
      const further = head === 0 ? 1 : distances[queue[head]] + 1;
      for (let edge = offsets[queue[head]]; edge < offsets[queue[head] + 1]; edge++)
        if (distances[targets[edge]] === 0) distances[queue[queue.push(targets[edge]) - 1]] = further;
    }
    const target = distances.findIndex((distance, node) => index.distanceAt(source, node) !== (distance || null));
    if (target >= 0) return [source, target];
  }
  return undefined;
}
