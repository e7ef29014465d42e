// The index on every public graph in the folder that BITWALK_DATASETS names.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readGraph } from '../../lib/entries/graph.js';
import { seeded } from '../helpers/models.js';
import { firstDifference, firstWrongDistance, forcedIndex } from './index-helpers.js';

const folder = process.env.BITWALK_DATASETS;
const filesIn = (kind) => readdirSync(join(folder, kind)).map((name) => join(kind, name));
const files = folder
  ? ['graphs', 'dags'].flatMap(filesIn).filter((name) => !/\.(md|json)$/.test(name))
  : ['the public graphs'];

/** Half are uniform. The others are the ends of a random walk, or of two from one start, which are the hard cases. */
function hardPairs({ nodeCount, outEdges: { offsets, targets } }, count) {
  const random = seeded(1);
  const pick = (below) => Math.floor(below * random());
  const walk = (node) => {
    for (let left = pick(12); left > 0 && offsets[node] < offsets[node + 1]; left--) {
      node = targets[offsets[node] + pick(offsets[node + 1] - offsets[node])];
    }
    return node;
  };
  const starts = new Uint32Array(count).map(() => pick(nodeCount));
  return [
    starts.map((node, i) => (i % 4 === 3 ? walk(node) : node)),
    starts.map((node, i) => (i % 2 ? walk(node) : pick(nodeCount))),
  ];
}

test.skipIf(!folder).each(files)('%s', async (file) => {
  const graph = await readGraph(join(folder, file));
  const [closure, pairs] = [graph.closure(), hardPairs(graph, 50_000)];
  for (const index of [graph.reachIndex(), forcedIndex(graph, { form: 'filters' })]) {
    expect(firstDifference(index, closure, pairs)).toBeUndefined();
  }
});

// These take from a second to a minute each, so they run only with the long tests.
const SLOW = /cit-HepTh|Lederberg|debian|cora|Gnutella|luxembourg|git|citeseer|uniprot/;

test.skipIf(!folder).each(files.filter((file) => process.env.BITWALK_HUGE_TESTS ?? !SLOW.test(file)))(
  'distances in %s',
  async (file) => {
    const graph = await readGraph(join(folder, file));
    const index = graph.distanceIndex();
    const [sources, targets] = hardPairs(graph, 200);
    expect(firstWrongDistance(index, graph, sources.subarray(0, 8))).toBeUndefined();
    const isWrong = (a, b) => index.distance(a, b) !== graph.distance(a, b);
    const labels = [sources, targets].map((nodes) => Array.from(nodes, (node) => graph.labelOf(node)));
    expect(labels[0].filter((a, i) => isWrong(a, labels[1][i]) || isWrong(a, a))).toEqual([]);
  },
);
