import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DynamicGraph, Graph, loadGraph, loadRelation, readGraph, saveGraph } from '../../lib/entries/graph.js';
import { encodeBlocks } from '../../lib/io/saved/blocks.js';
import { ITEMS_A_STEP } from '../../lib/support/pacer.js';
import { makePath } from '../helpers/graphs.js';
import { sampleTriples } from './saved-samples.js';
import { collect, limitMemory, scratchFolder } from './scratch.js';

const { file } = scratchFolder();
const fixture = (name) => new URL(`../fixtures/saved/${name}.bwk`, import.meta.url);
const u32 = (...values) => Uint32Array.from(values);
const contentOf = (graph) => [graph.nodes(), graph.kinds(), [...graph.triples()], graph.edgeCount];

function expectSame(loaded, graph) {
  expect(contentOf(loaded)).toEqual(contentOf(graph));
  expect(graph.nodes().every((label, i) => loaded.indexOf(label) === i)).toBe(true);
}

async function reloaded(graph) {
  await saveGraph(graph, file('graph'));
  return loadGraph(file('graph'));
}

async function loadBlocks(blocks) {
  return loadGraph(file('crafted', await collect(encodeBlocks('Graph', blocks))));
}

test('a graph comes back the same, however it was made', async () => {
  const anyLabel = fc.constantFrom('a', 'b', 'c', '', 'é', '\udc00', '7', 7, 0, -2.5, 1e21, 2 ** 53);
  const anyTriples = fc.array(fc.tuple(anyLabel, fc.constantFrom('', 'p', 'q', '\ud800'), anyLabel), { maxLength: 25 });
  const property = fc.asyncProperty(anyTriples, async (triples) => {
    const graph = Graph.fromTriples(triples);
    const [plain, some] = [Graph.fromEdges(graph.edges()), graph.nodes().slice(2)];
    const parts = [graph.subgraph(some), graph.only(graph.kinds().slice(1)), graph.between(some, some)];
    for (const made of [graph, plain, graph.reversed(), graph.transitiveReduction(), ...parts]) {
      expectSame(await reloaded(made), made);
    }
  });
  await fc.assert(property, { numRuns: 20 });
  for (const numbered of [makePath(3, true), await readGraph(Buffer.from('p sp 3 1\na 1 2'))]) {
    expectSame(await reloaded(numbered), numbered);
  }
});

test('a kept file opens, and is what the graph is still saved as', async () => {
  const graph = Graph.fromTriples(sampleTriples());
  expectSame(await loadGraph(fixture('graph-v3')), graph);
  await saveGraph(Graph.fromShared(graph.toShared()), file('sample'));
  expect(readFileSync(file('sample'))).toEqual(readFileSync(fixture('graph-v3')));
});

test('a changing graph is saved as it is at the call', async () => {
  const live = new DynamicGraph(Graph.fromTriples(sampleTriples()));
  live.removeNode(7);
  live.addNode('lone');
  const [before, saving] = [live.snapshot(), saveGraph(live, file('live'))];
  live.removeNode('app');
  live.addEdge('x', 'y', { kind: 'late' });
  await saving;
  expectSame(await loadGraph(file('live')), before);
  await expect(saveGraph(live, file('nowhere/live'))).rejects.toMatchObject({ code: 'ENOENT' });
});

test.each([
  ['this thread', 200_000],
  ['another', 4_200_000],
])('a large one loads on %s, reports progress, can be stopped, and keeps inside maxBytes', async (_, nodes) => {
  const sources = new Uint32Array(nodes).map((_, i) => i);
  await saveGraph(Graph.fromIndices(nodes, sources, sources.toReversed()), file('large'));
  const reports = [];
  const loaded = await loadGraph(file('large'), { onProgress: (fraction) => reports.push(fraction) });
  expect([loaded.edgeCount, loaded.successors(5)]).toEqual([nodes, [nodes - 6]]);
  expect([reports, reports.at(-1)]).toEqual([reports.toSorted((a, b) => a - b), 1]);
  const stopper = new AbortController();
  const stopped = loadGraph(file('large'), { signal: stopper.signal, onProgress: () => stopper.abort() });
  await expect(stopped).rejects.toMatchObject({ name: 'AbortError' });
  limitMemory(1e6);
  await expect(loadGraph(file('large'))).rejects.toMatchObject({ code: 'BITWALK_MEMORY_LIMIT' });
});

test('a file that is cut or damaged anywhere is refused', async () => {
  const bytes = readFileSync(fixture('graph-v3'));
  for (let at = 0; at < bytes.length; at += 3) {
    await expect(loadGraph(file('cut', bytes.subarray(0, at)))).rejects.toThrow(/cut short/);
    const damaged = Buffer.from(bytes).fill(bytes[at] ^ 0x10, at, at + 1);
    await expect(loadGraph(file('damaged', damaged))).rejects.toThrow(/damaged|newer/);
  }
});

test('a file of another kind gets the name of its loader', async () => {
  await expect(readGraph(fixture('graph-v3'))).rejects.toThrow(/saved graph.*loadGraph/);
  await expect(loadRelation(fixture('graph-v3'))).rejects.toThrow(/holds a Graph.*loadGraph/);
  await expect(loadGraph(fixture('relation-v1'))).rejects.toThrow(/holds a Relation.*loadRelation/);
  await expect(loadGraph(file('text', 'a b\n'))).rejects.toThrow(/readGraph/);
  await expect(saveGraph(makePath(2, false).closure(), file('x'))).rejects.toThrow(/a Graph or a DynamicGraph/);
});

describe('a file whose checksums are right', () => {
  /** As docs/bwk-format.md gives them. */
  const valid = {
    sizes: u32(2, 2, 2),
    labelOffsets: u32(0, 1, 2),
    labelBytes: Buffer.from('ab'),
    offsets: u32(0, 2, 3),
    targets: u32(1, 1, 0),
    nameOffsets: u32(0, 1, 2),
    names: Buffer.from('pq', 'utf16le'),
    kinds: Uint16Array.of(1, 2, 0),
  };
  const labelled = (...labels) => ({
    labelOffsets: u32(0, labels[0].length, labels.join('').length),
    labelBytes: Buffer.from(labels.join(''), 'latin1'),
  });
  const loadWith = (changes) => loadBlocks(Object.values({ ...valid, ...changes }));

  test('loads if it follows the format', async () => {
    const loaded = await loadWith({});
    expect([[...loaded.triples()].join(' '), loaded.edgeCount]).toEqual(['a,p,b a,q,b b,,a', 2]);
  });

  test.each([
    [{ sizes: u32(2 ** 31, 0, 2) }, /sizes disagree/],
    [{ sizes: u32(2, 2, 2 ** 16) }, /sizes disagree/],
    [{ sizes: u32(2 ** 31 - 1, 0, 0) }, /wrong length/],
    [labelled('a', 'a'), /label 1 is repeated/],
    [labelled('\xc3', '\xa9'), /a label is malformed/],
    [labelled('a', '\xff07'), /a label is malformed/],
    [labelled('a', '\xff9007199254740993'), /a label is malformed/],
    [labelled('\xff', 'a'), /a label is malformed/],
    [{ offsets: u32(0, 4, 3) }, /offsets are out of order/],
    [{ targets: u32(1, 2, 0) }, /no proper target/],
    [{ kinds: Uint16Array.of(2, 1, 0) }, /out of order/],
    [{ kinds: Uint16Array.of(1, 1, 2) }, /out of order/],
    [{ kinds: Uint16Array.of(1, 2, 3) }, /no proper target or kind/],
    [{ kinds: Uint16Array.of(0, 1, 0) }, /kind has no edge/],
    [{ names: Buffer.from('pp', 'utf16le') }, /empty or repeated/],
    [{ nameOffsets: u32(0, 0, 2) }, /empty or repeated/],
    [{ nameOffsets: u32(0, 1, 2 ** 24) }, /too long/],
    [{ more: u32() }, /more bytes follow/],
  ])('is refused with %o', async (changes, message) => {
    await expect(loadWith(changes)).rejects.toMatchObject({
      code: 'BITWALK_BAD_FILE',
      message: expect.stringMatching(message),
    });
  });

  test('loads just if its lists ascend and name nodes', async () => {
    const property = fc.asyncProperty(
      fc.array(fc.array(fc.nat(4), { maxLength: 2 }), { maxLength: 5 }),
      async (lists) => {
        const offsets = u32(0, ...lists.map((_, i) => lists.slice(0, i + 1).flat().length));
        const isProper = lists.every((list) => list.every((node, i) => node < lists.length && !(list[i - 1] >= node)));
        const loading = loadBlocks([u32(lists.length, 0, 0), offsets, u32(...lists.flat())]);
        if (isProper)
          expect(await loading.then((graph) => graph.nodes().map((a) => graph.successors(a)))).toEqual(lists);
        else await expect(loading).rejects.toThrow(/out of order/);
      },
    );
    await fc.assert(property, { numRuns: 100 });
  });

  test.each([ITEMS_A_STEP - 1, ITEMS_A_STEP, ITEMS_A_STEP + 1])(
    'is checked across the steps, at edge %i of a hub',
    async (at) => {
      const [offsets, targets] = [new Uint32Array(9001).fill(9000, 1), new Uint32Array(9000).map((_, i) => i)];
      const kinds = [u32(0, 1), Uint16Array.of(112), new Uint16Array(9000).fill(1)];
      for (const more of [[], kinds]) {
        const load = (list) => loadBlocks([u32(9000, 0, more.length / 3), offsets, list, ...more]);
        expect((await load(targets)).edgeCount).toBe(9000);
        await expect(load(targets.with(at, at - 1))).rejects.toThrow(/out of order/);
      }
    },
  );
});
