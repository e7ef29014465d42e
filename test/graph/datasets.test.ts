// Twelve public graphs with reference answers, in the folder that BITWALK_DATASETS names.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { configure, readGraph } from '../../dist/index.js';
import { describeNativeAndFallback } from '../helpers/backends.js';

const folder = process.env.BITWALK_DATASETS && join(process.env.BITWALK_DATASETS, 'graphs');
const references = folder ? JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')) : [];

test.skipIf(!folder)('all twelve graphs are there', () => expect(references).toHaveLength(12));

const countsBy = (expected, make) => Object.fromEntries(Object.keys(expected).map((k) => [k, make(Number(k)).count()]));

describeNativeAndFallback((isa) => {
  test.skipIf(!folder).each(folder ? references : [{ file: 'the public graphs' }])('$file', async (expected) => {
    const { file, format, undirected } = expected;
    configure({ isa });
    const graph = await readGraph(join(folder, file), { undirected });
    const closure = graph.closure();
    expect({
      file,
      format,
      undirected,
      nodes: graph.nodeCount,
      edges: graph.edgeCount,
      components: graph.componentCount,
      closurePairs: closure.count(),
      withinHops: countsBy(expected.withinHops, (k) => graph.withinHops(k)),
      exactWalks: countsBy(expected.exactWalks, (k) => graph.exactWalks(k)),
      queries: expected.queries.map(({ from, to }) => {
        expect(closure.has(from, to)).toBe(graph.reaches(from, to));
        return { from, to, reaches: graph.reaches(from, to), distance: graph.distance(from, to) };
      }),
      descendants: expected.descendants.map(({ from }) => {
        expect(closure.targets(from).join()).toBe(graph.descendants(from).join());
        return { from, count: closure.countTargets(from) };
      }),
    }).toEqual(expected);
    const sum = (counts) => counts.reduce((total, count) => total + count, 0);
    const reach = graph.descendantCounts();
    expect([sum(reach), sum(graph.ancestorCounts())]).toEqual([expected.closurePairs, expected.closurePairs]);
    for (const { from, count } of expected.descendants) expect(reach[graph.indexOf(from)]).toBe(count);
    expect(sum(graph.descendantCounts({ within: 3 }))).toBe(expected.withinHops[3]);
    expect(sum(graph.hopCounts({ within: 2 }))).toBe(graph.withinHops(2, { reflexive: true }).count());
    expect(closure.byteLength).toBeLessThan(20e6);
  });
});
