import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Relation } from '../../lib/entries/graph.js';
import { wholeRelation } from '../../lib/graph/pairs/all-pairs.js';
import { markSources, markTargets } from '../../lib/graph/pairs/any-of.js';
import { anyGraphShape, makeGraph, makePath } from '../helpers/graphs.js';
import { check } from '../helpers/models.js';

const anyQuery = fc.constantFrom(
  { kind: 'closure', reflexive: false },
  { kind: 'exactWalks', k: 1n },
  { kind: 'withinHops', k: 700n, reflexive: true },
);
// A path's rows have runs.
const anyGraph = fc.oneof(
  anyGraphShape(1500).map((shape) => makeGraph(shape).graph),
  fc.constant(makePath(2500, false)),
);
const anyNumbers = (constraints) => fc.array(fc.noBias(fc.nat(1e6)), constraints);

test('the targets and sources of any of some nodes are those of each, united', () => {
  const arbitraries = { picks: anyNumbers({ maxLength: 5 }), cuts: anyNumbers({ minLength: 2, maxLength: 2 }) };
  check(60, { graph: anyGraph, query: anyQuery, ...arbitraries }, ({ graph, query, picks, cuts }) => {
    const n = graph.nodeCount;
    const nodes = n > 0 ? picks.map((pick) => pick % n) : [];
    const [first, end] = cuts[0] % 2 ? [0, n] : cuts.map((cut) => cut % (n + 1)).sort((a, b) => a - b);
    const data = wholeRelation(graph.planPairs(query), undefined, { first, width: end - first });
    const relation = Relation.fromParts(data, graph.labels);
    const holds = (a, b) => relation.covers(graph.labelOf(b)) && relation.hasIndex(a, b);
    const [targets, sources] = [new Uint8Array(n), new Uint8Array(n)];
    markTargets(data, nodes, targets);
    markSources(data, nodes, sources);
    expect(targets.join('')).toBe(targets.map((_, b) => +nodes.some((a) => holds(a, b))).join(''));
    expect(sources.join('')).toBe(sources.map((_, a) => +nodes.some((b) => holds(a, b))).join(''));
  });
});
