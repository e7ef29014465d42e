import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Graph, loadIndex, loadRelation, readGraph, saveIndex, saveRelation } from '../../lib/entries/graph.js';
import { firstDifference, forcedIndex } from '../graph/index-helpers.js';
import { limitMemory, scratchFolder } from './scratch.js';

const { file } = scratchFolder();
const fixture = (name) => new URL(`../fixtures/saved/index-${name}-v2.bwk`, import.meta.url);

/** The fixtures hold this graph, so it must never change. */
function sampleGraph(isFlipped) {
  const edges = [
    [5, 'n40'],
    ['n40', 5],
    ['é', 'é'],
  ];
  for (let i = 1; i < 150; i++) edges.push([`n${i}`, `n${((i * 7919) % 151) % i}`], [`n${i}`, `n${i >> 3}`]);
  return Graph.fromEdges(isFlipped ? edges.map(([a, b]) => [b, a]) : edges);
}

/** Ten layers of 30 nodes, which need lists of hubs. A fixture holds this graph too. */
function layers() {
  const sources = new Uint32Array(540).map((_, edge) => edge >> 1);
  const across = (node, edge) => (node * (edge % 2 ? 11 : 7) + (node >> 2)) % 30;
  const targets = sources.map((node, edge) => 30 * (Math.floor(node / 30) + 1) + across(node, edge));
  return Graph.fromIndices(300, sources, targets);
}

const CASES = [
  ['hubs', false, { form: 'hubs' }],
  ['hubs-spine', true, { form: 'hubs', shortestSpine: 2, reflexive: true }],
  ['filters', false, { form: 'filters', reflexive: true }],
  ['filters-spine', true, { form: 'filters', shortestSpine: 2 }],
];

test.each(CASES)('%s come back the same, from a new file and from a kept one', async (name, isFlipped, options) => {
  const graph = sampleGraph(isFlipped);
  await saveIndex(forcedIndex(graph, options), file('index'));
  for (const path of [file('index'), fixture(name)]) {
    const loaded = await loadIndex(path);
    expect([loaded.data.form, loaded.data.spineLength > 0]).toEqual([options.form, 'shortestSpine' in options]);
    expect(graph.nodes().map((label) => loaded.indexOf(label))).toEqual([...graph.nodes().keys()]);
    expect(firstDifference(loaded, graph.closure({ reflexive: options.reflexive }))).toBeUndefined();
  }
});

test('a kept file with lists of hubs, whose layout has changed since, answers rightly and can be saved again', async () => {
  const loaded = await loadIndex(fixture('hub-lists'));
  expect(loaded.data.lists.length).toBeGreaterThan(300);
  await saveIndex(loaded, file('again'));
  for (const index of [loaded, await loadIndex(file('again'))])
    expect(firstDifference(index, layers().closure())).toBeUndefined();
});

test('an empty index and a large one come back too, inside maxBytes', async () => {
  await saveIndex(Graph.fromEdges([]).reachIndex(), file('empty'));
  expect((await loadIndex(file('empty'))).nodeCount).toBe(0);
  await saveIndex((await readGraph('examples/debian-depends.csv.gz')).reachIndex(), file('large'));
  const loaded = await loadIndex(file('large'));
  expect([loaded.has('git', 'libc6'), loaded.has('libc6', 'git')]).toEqual([true, false]);
  // Each array fits by itself.
  limitMemory(3e6);
  await expect(loadIndex(file('large'))).rejects.toMatchObject({ code: 'BITWALK_MEMORY_LIMIT' });
});

describe('is refused', () => {
  test.each(['orders', 'hubs', 'filters'])('a file of %s that is cut or damaged in any field', async (form) => {
    await saveIndex(forcedIndex(Graph.from({ a: ['b'] }), { form }), file('small'));
    const bytes = readFileSync(file('small'));
    for (let at = 0; at < bytes.length; at += 3) {
      await expect(loadIndex(file('cut', bytes.subarray(0, at)))).rejects.toThrow(/cut short/);
      await expect(loadIndex(file('damaged', Buffer.from(bytes).fill(bytes[at] ^ 0x10, at, at + 1)))).rejects.toThrow(
        /damaged|newer/,
      );
    }
    await expect(loadIndex(file('longer', Buffer.concat([bytes, bytes])))).rejects.toThrow(/more bytes follow/);
  });

  test.each([
    ['hubs', /no end/, (data) => data.lists.fill(data.lists.length, 0, 1)],
    ['hubs', /no end/, (data) => data.lists.fill(0, 0, 1)],
    ['hubs', /no end/, (data) => data.outRecords.fill(data.lists.length + 1, -1)],
    ['hubs', /no end/, (data) => data.inRecords.fill(data.lists.length, 3, 4)],
    ['hubs', /sizes disagree/, (data) => Object.assign(data, { spineLength: 2 ** 31 })],
    ['hubs', /sizes disagree/, (data) => Object.assign(data, { nodeCount: data.nodeCount + 1 })],
    ['filters', /no proper rank/, (data) => data.rankOf.fill(data.forward.offsets.length - 1, -1)],
    ['filters', /wrong way/, (data) => data.forward.targets.fill(0, 0, 1)],
    ['filters', /wrong way/, (data) => data.forward.targets.fill(data.forward.offsets.length - 1, -1)],
    ['filters', /wrong way/, (data) => data.backward.targets.fill(data.backward.offsets.length - 2, -1)],
    ['filters', /out of order/, (data) => data.backward.offsets.fill(1, 0, 1)],
    ['filters', /wrong length/, (data) => Object.assign(data, { spineLength: 1 })],
  ])('a file of %s with right checksums and wrong contents: %s', async (form, message, spoil) => {
    const index = forcedIndex(layers(), { form });
    spoil(index.data);
    await saveIndex(index, file('spoilt'));
    await expect(loadIndex(file('spoilt'))).rejects.toThrow(message);
  });

  test('a file of another kind', async () => {
    await saveRelation(sampleGraph(false).closure(), file('relation'));
    await expect(loadIndex(file('relation'))).rejects.toThrow(/holds a Relation.*loadRelation/);
    await expect(loadRelation(fixture('hubs'))).rejects.toThrow(/holds a ReachIndex.*loadIndex/);
    await expect(saveIndex(sampleGraph(false), file('graph'))).rejects.toThrow(/index must be a ReachIndex/);
  });
});
