import fc from 'fast-check';
import { Graph } from '../../lib/graph/graph.js';
import { anySeed, seeded } from './models.js';

/** Each kind gives the target of an edge from a node. Between them they make runs, spans and sparse rows. */
const KINDS = {
  random: (node, n, random) => random() * n,
  acyclic: (node, n, random) => (node > 0 ? random() * node : -1),
  history: (node, n, random) => node - 1 - Math.floor(random() ** 4 * 40),
  necklace: (node, n, random) => (random() < 0.02 ? random() * n : (node + 1) % n),
  hubs: (node, n, random) => random() ** 5 * n,
};

export const anyGraphShape = (mostNodes) =>
  fc.record({
    kind: fc.constantFrom(...Object.keys(KINDS)),
    n: fc.oneof(fc.nat(12), fc.noBias(fc.nat(mostNodes))),
    degree: fc.constantFrom(0.5, 1, 1.3, 2, 12),
    seed: anySeed,
  });

/** A graph, and its edges as a matrix of test/helpers/models.ts. */
export function makeGraph({ kind, n, degree, seed }) {
  const random = seeded(seed);
  const [sources, targets] = [[], []];
  const rows = new Array(n).fill(0n);
  for (let node = 0; node < n; node++) {
    for (let left = degree - random(); left > 0; left--) {
      const target = Math.floor(KINDS[kind](node, n, random));
      if (target < 0) continue;
      sources.push(node);
      targets.push(target);
      rows[node] |= 1n << BigInt(target);
    }
  }
  return { graph: Graph.fromIndices(n, sources, targets), model: { columns: n, rows } };
}

/** Node i leads to i + 1, and with `closed` the last leads to the first. */
export function makePath(n, closed) {
  const sources = Uint32Array.from({ length: closed ? n : n - 1 }, (_, i) => i);
  return Graph.fromIndices(
    n,
    sources,
    sources.map((node) => (node + 1) % n),
  );
}
