import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { Graph } from '../../lib/graph/graph.js';
import { wholeRelation } from '../../lib/graph/pairs/all-pairs.js';
import { Relation } from '../../lib/graph/pairs/relation.js';
import { ColumnIndex } from '../../lib/rows/column-index.js';
import { withSettings } from '../helpers/backends.js';
import { anyGraphShape, makeGraph, makePath } from '../helpers/graphs.js';
import { check } from '../helpers/models.js';

const abc = Graph.from({ a: ['b'], b: ['c'] });
const range = (length) => Array.from({ length }, (_, i) => i);

describe('a relation knows its question', () => {
  test.each([
    [() => abc.closure(), { kind: 'closure', reflexive: false }],
    [() => abc.closureAsync({ reflexive: true }), { kind: 'closure', reflexive: true }],
    // The question is the one that was asked, whichever method answers it.
    [() => abc.withinHops(50), { kind: 'withinHops', k: 50n, reflexive: false }],
    [() => Graph.from({ a: ['a'] }).exactWalks(9), { kind: 'exactWalks', k: 9n }],
    [() => makePath(200, true).exactWalksAsync(2n ** 70n), { kind: 'exactWalks', k: 2n ** 70n }],
    [() => [...abc.withinHopsStripes(0, { reflexive: true })][0], { kind: 'withinHops', k: 0n, reflexive: true }],
  ])('%s', async (ask, question) => {
    const relation = await ask();
    expect([relation.question, relation.partial]).toStrictEqual([question, false]);
    expect(Relation.fromShared(structuredClone(relation.toShared())).question).toStrictEqual(question);
  });

  test('and no caller can change it', () => {
    const relation = abc.closure();
    relation.question.reflexive = true;
    expect(relation.question.reflexive).toBe(false);
  });
});

test('a stripe is partial, and every list of it is the whole one cut to the targets that it covers', () => {
  const anyQuery = fc.constantFrom(
    { kind: 'closure', reflexive: false },
    // These have no layout, so their columns are the nodes themselves.
    { kind: 'exactWalks', k: 1n },
    { kind: 'withinHops', k: 2n, reflexive: true },
  );
  check(40, { shape: anyGraphShape(100), query: anyQuery, cuts: fc.tuple(fc.nat(100), fc.nat(100)) }, (drawn) => {
    const { graph } = makeGraph(drawn.shape);
    const nodes = range(graph.nodeCount);
    const [first, end] = drawn.cuts.map((cut) => cut % (graph.nodeCount + 1)).sort((a, b) => a - b);
    const plan = graph.planPairs(drawn.query);
    const whole = Relation.fromParts(wholeRelation(plan), graph.labels);
    const made = Relation.fromParts(wholeRelation(plan, undefined, { first, width: end - first }), graph.labels);
    const stripe = Relation.fromShared(made.toShared());
    const covered = nodes.filter((node) => stripe.covers(node));
    expect([covered.length, stripe.partial]).toEqual([end - first, end - first < graph.nodeCount]);
    const expected = nodes.map((a) => covered.filter((b) => whole.has(a, b)));
    expect(nodes.map((a) => stripe.targets(a))).toEqual(expected);
    expect(nodes.map((a) => nodes.filter((b) => stripe.has(a, b)))).toEqual(expected);
    expect(nodes.map((b) => stripe.sources(b))).toEqual(nodes.map((b) => nodes.filter((a) => expected[a].includes(b))));
    expect([...stripe]).toEqual(expected.flatMap((targets, a) => targets.map((b) => [a, b])));
  });
});

describe('sources', () => {
  test('sets up once, and still answers after the relation has moved to shared memory', () => {
    const build = vi.spyOn(ColumnIndex, 'build');
    const relation = makePath(3000, false).closure();
    expect(relation.sources(2)).toEqual([0, 1]);
    relation.toShared();
    expect([relation.sources(0), relation.sources(2999)]).toEqual([[], range(2999)]);
    expect(build.mock.results.map(({ value }) => value instanceof ColumnIndex)).toEqual([true]);
    build.mockRestore();
  });

  test('does without the index where that would not fit beside the relation', () => {
    const build = vi.spyOn(ColumnIndex, 'build');
    const relation = makePath(3000, false).closure();
    expect(withSettings({ maxBytes: relation.byteLength + 20_000 }, () => relation.sources(1500))).toEqual(range(1500));
    expect(build.mock.results.map(({ value }) => value)).toEqual([undefined]);
    build.mockRestore();
  });
});

test('has can take an unknown node as one with no pairs, and hasMany answers by index', () => {
  const relation = abc.closure();
  const pairs = ['ac', 'ca', 'ax', 'xc'];
  expect(pairs.map(([a, b]) => relation.has(a, b, { ignoreUnknown: true }))).toEqual([true, false, false, false]);
  expect(() => relation.has('a', 'b', { within: 1 })).toThrow(/Unknown option "within"/);
  for (const ask of [() => relation.has('a', 'x'), () => relation.has('x', 'a', {}), () => relation.covers('x')]) {
    expect(ask).toThrow(expect.objectContaining({ code: 'BITWALK_UNKNOWN_NODE' }));
  }
  expect(relation.hasMany(Uint32Array.of(0, 2, 1), Uint32Array.of(2, 0, 2))).toEqual(Uint8Array.of(1, 0, 1));
  for (const ask of [() => relation.hasMany([0], [3]), () => relation.hasIndex(3, 0), () => relation.hasIndex(0, 3)]) {
    expect(ask).toThrow(RangeError);
  }
});

test('the reduction keeps one edge for each link between components', () => {
  const graph = Graph.from({ a: ['b', 'x', 'y'], b: ['a', 'x', 'y', 'z'], x: ['y', 'z'], y: ['x', 'z'] });
  const reduced = graph.transitiveReduction();
  const componentOf = { a: 'ab', b: 'ab', x: 'xy', y: 'xy', z: 'z' };
  const links = [...reduced.edges()].map((edge) => edge.map((node) => componentOf[node]).join(' '));
  expect(links.sort()).toEqual(['ab ab', 'ab ab', 'ab xy', 'xy xy', 'xy xy', 'xy z']);
});
