import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BitMatrix, BooleanMatrix } from '../../lib/bits/matrix-classes.js';
import { loadMatrix, loadRelation, readGraph, saveMatrix, saveRelation } from '../../lib/entries/graph.js';
import { stripesOf } from '../../lib/graph/pairs/all-pairs.js';
import { Graph } from '../../lib/graph/graph.js';
import { Relation } from '../../lib/graph/pairs/relation.js';
import { encodeBlocks } from '../../lib/io/saved/blocks.js';
import { encodeRelation } from '../../lib/io/saved/relation-file.js';
import { sameRows } from '../../lib/rows/compressed-rows.js';
import { anyGraphShape, makeGraph, makePath } from '../helpers/graphs.js';
import { sampleMatrix, sampleRelation } from './saved-samples.js';
import { collect, limitMemory, scratchFolder } from './scratch.js';

const { file } = scratchFolder();
const fixture = (name) => new URL(`../fixtures/saved/${name}-v1.bwk`, import.meta.url);

function expectSame(loaded, relation) {
  const labelsOf = (r) => Array.from({ length: r.nodeCount }, (_, i) => r.labelOf(i));
  expect([labelsOf(loaded), loaded.count()]).toEqual([labelsOf(relation), relation.count()]);
  expect(labelsOf(relation).every((label, i) => loaded.indexOf(label) === i)).toBe(true);
  expect(loaded.toMatrix().equals(relation.toMatrix())).toBe(true);
}

describe('relations', () => {
  test('come back the same, whole or from stripes in any order', async () => {
    const anyQuery = fc.constantFrom(
      { kind: 'closure', reflexive: false },
      { kind: 'exactWalks', k: 2n },
      { kind: 'withinHops', k: 5n, reflexive: true },
    );
    const property = fc.asyncProperty(
      anyGraphShape(1500),
      anyQuery,
      fc.constantFrom(96, 512),
      async (shape, query, width) => {
        const { graph } = makeGraph(shape);
        const plan = graph.planPairs(query);
        const whole = Relation.fromParts([...stripesOf(plan)][0], graph.labels);
        await saveRelation(whole, file('whole'));
        expectSame(await loadRelation(file('whole')), whole);
        const stripes = [];
        for (let first = 0; first < Math.max(shape.n, 1); first += width) {
          const [data] = stripesOf(plan, undefined, { first, width: Math.min(width, shape.n - first) });
          stripes.unshift({ data, labels: graph.labels });
        }
        const joined = await loadRelation(file('striped', await collect(encodeRelation(stripes))));
        expectSame(joined, whole);
        expect(sameRows(joined.data.rows, whole.data.rows)).toBe(true);
        await saveRelation(joined, file('again'));
        expectSame(await loadRelation(file('again')), whole);
      },
    );
    await fc.assert(property, { numRuns: 15 });
  });

  test('keep their question', async () => {
    const graph = makePath(5, true);
    const hops = [0, 1, 255, 256].map((k) => graph.withinHops(k, { reflexive: k % 2 === 1 }));
    const closures = [graph.closure(), graph.closure({ reflexive: true })];
    for (const relation of [...closures, ...hops, graph.exactWalks(0), graph.exactWalks(3n ** 200n)]) {
      await saveRelation(relation, file('question'));
      const { question, partial } = await loadRelation(file('question'));
      expect([question, partial]).toStrictEqual([relation.question, false]);
    }
    // An older release then asks for an upgrade, and does not call the file damaged.
    await saveRelation(graph.pattern('_/^_').relation(), file('question'));
    expect(readFileSync(file('question')).readUInt32LE(8)).toBe(3);
    expect((await loadRelation(file('question'))).question).toEqual({ kind: 'pattern', pattern: '_/^_' });
  });

  describe('in stripes', () => {
    const graph = makePath(200, false);
    const plan = graph.planPairs({ kind: 'exactWalks', k: 1n });
    async function loadStripes(...bounds) {
      const stripes = bounds.map(([first, width]) => {
        return { data: [...stripesOf(plan, undefined, { first, width })][0], labels: graph.labels };
      });
      return loadRelation(file('stripes', await collect(encodeRelation(stripes))));
    }

    test('stay partial if they do not cover every node', async () => {
      const loaded = await loadStripes([69, 31], [5, 64]);
      expect([loaded.partial, loaded.count(), loaded.targets(98)]).toEqual([true, 95, [99]]);
      expect([4, 5, 99, 100].map((node) => loaded.covers(node))).toEqual([false, true, true, false]);
    });

    test.each([
      ['leave a gap', [0, 32], [64, 136]],
      ['overlap', [0, 64], [32, 168]],
      ['come twice', [0, 32], [0, 32], [32, 168]],
      ['meet inside a cell', [0, 40], [40, 160]],
      ['include an empty one', [0, 0], [0, 200]],
    ])('are refused if they %s', async (_, ...bounds) => {
      await expect(loadStripes(...bounds)).rejects.toThrow(/stripes do not fit together/);
    });
  });

  describe('whose checksums are right', () => {
    const u32 = (...values) => Uint32Array.from(values);
    /** The blocks of withinHops(2) of a → b, as docs/bwk-format.md gives them. */
    const valid = {
      sizes: u32(2, 2, 2, 1),
      question: u32(2, 0, 1),
      k: Uint8Array.of(2),
      labelOffsets: u32(0, 1, 2),
      labelBytes: Buffer.from('ab'),
      nodeAt: u32(1, 0),
      rowOf: u32(1, 0),
      stripe: u32(0, 2),
      starts: u32(0, 0, 3),
      pool: u32(0, 0, 1),
      end: u32(),
    };
    async function loadWith(changes) {
      const blocks = Object.values({ ...valid, ...changes }).filter(Boolean);
      return loadRelation(file('crafted', await collect(encodeBlocks('Relation', blocks))));
    }

    test('load if they follow the format', async () => {
      const loaded = await loadWith({});
      expect([[...loaded], loaded.question]).toEqual([[['a', 'b']], { kind: 'withinHops', k: 2n, reflexive: false }]);
    });

    test.each([
      [{ sizes: u32(2, 3, 2, 1) }, /sizes disagree/],
      [{ sizes: u32(2, 1, 2, 0) }, /sizes disagree/],
      [{ sizes: u32(2, 2, 2, 2) }, /sizes disagree/],
      [{ sizes: u32(2 ** 31, 2, 0, 1) }, /sizes disagree/],
      [{ sizes: u32(2, 2, 3, 1) }, /kind of its labels/],
      [{ question: u32(5, 0, 0), k: u32() }, /question is malformed/],
      [{ question: u32(2, 2, 1) }, /question is malformed/],
      [{ question: u32(3, 1, 1) }, /question is malformed/],
      [{ question: u32(1, 0, 1) }, /question is malformed/],
      [{ k: Uint8Array.of(2, 0) }, /wrong length/],
      [{ labelOffsets: u32(1, 1, 2) }, /offsets are out of order/],
      [{ labelOffsets: u32(0, 3, 2) }, /offsets are out of order/],
      [{ labelBytes: Buffer.from('aa') }, /label 1 is repeated/],
      [{ labelBytes: Uint8Array.of(0xc1, 98) }, /a label is malformed/],
      [{ nodeAt: u32(1, 1) }, /column 1 has no proper node/],
      [{ nodeAt: u32(2, 0) }, /column 0 has no proper node/],
      [{ rowOf: u32(0, 1) }, /column 1 has no proper node/],
      [{ rowOf: u32(2, 0) }, /column 1 has no proper node/],
      [{ stripe: u32(1, 2) }, /stripe lies outside/],
      [{ pool: u32(0, 0, 4) }, /row 1 is malformed/],
      [{ stripe: undefined, starts: undefined, pool: undefined }, /stripes do not fit together/],
      [{ more: u32() }, /more bytes follow/],
    ])('are refused with %o', async (changes, message) => {
      await expect(loadWith(changes)).rejects.toMatchObject({
        code: 'BITWALK_BAD_FILE',
        message: expect.stringMatching(message),
      });
    });
  });

  test('keep their labels, also from shared memory', async () => {
    const numbered = (await readGraph(Buffer.from('p sp 3 1\na 1 2'))).closure();
    for (const relation of [sampleRelation(), numbered, Graph.fromEdges([]).closure()]) {
      await saveRelation(Relation.fromShared(relation.toShared()), pathToFileURL(file('labels')));
      expectSame(await loadRelation(file('labels')), relation);
    }
  });

  test('a large one reports progress, can be stopped, and keeps inside maxBytes', async () => {
    const relation = makePath(100_000, false).closure();
    const reports = [];
    await saveRelation(relation, file('large'), { onProgress: (fraction) => reports.push(fraction) });
    expect([reports.length > 2, reports.at(-1)]).toEqual([true, 1]);
    expect((await loadRelation(file('large'))).count()).toBe((100_000 * 99_999) / 2);
    const stopper = new AbortController();
    const stopped = saveRelation(sampleRelation(), file('large'), {
      signal: stopper.signal,
      onProgress: () => stopper.abort(),
    });
    await expect(stopped).rejects.toMatchObject({ name: 'AbortError' });
    limitMemory(1e6);
    await expect(loadRelation(file('large'))).rejects.toMatchObject({ code: 'BITWALK_MEMORY_LIMIT' });
  });
});

describe('matrices', () => {
  test.each([
    [0, 0],
    [0, 5],
    [3, 0],
    [5, 31],
    [2, 64],
    [7, 97],
    [900, 1000],
  ])('%i × %i keeps its class and its bits', async (rows, columns) => {
    for (const Class of [BitMatrix, BooleanMatrix]) {
      const matrix = Class.random(rows, columns, { seed: 1 });
      await saveMatrix(matrix, file('matrix'));
      const loaded = await loadMatrix(file('matrix'));
      expect([loaded.constructor, loaded.toJSON()]).toEqual([Class, matrix.toJSON()]);
    }
  });

  test('a change during the save does not reach the file', async () => {
    const matrix = new BitMatrix(4, 4);
    const saving = saveMatrix(matrix, file('frozen'));
    matrix.setBool(1, 1, true);
    await saving;
    expect([(await loadMatrix(file('frozen'))).count(), matrix.count()]).toEqual([0, 1]);
  });
});

describe('version 1 files', () => {
  const bytes = readFileSync(fixture('matrix'));

  test('still load', async () => {
    expectSame(await loadRelation(fixture('relation')), sampleRelation());
    expect((await loadMatrix(fixture('matrix'))).equals(sampleMatrix())).toBe(true);
  });

  test('of every kind load, with no question, and are saved again as they are', async () => {
    const [power, ordinals, stripes, stripe] = await Promise.all(
      ['power', 'ordinals', 'stripes', 'stripe'].map((name) => loadRelation(fixture(name))),
    );
    expect([[...power], [...ordinals], ordinals.nodeCount]).toEqual([[['a', 'c']], [['1', '2']], 3]);
    expectSame(stripes, makePath(100, false).closure());
    expect([stripes.partial, stripe.partial, stripe.covers(35), stripe.covers(36)]).toEqual([false, true, false, true]);
    expect(stripe.targets(60)).toEqual([61, 62, 63, 64, 65, 66, 67]);
    for (const relation of [power, stripe]) {
      await saveRelation(relation, file('again'));
      const again = await loadRelation(file('again'));
      expectSame(again, relation);
      expect([relation.question, again.question, again.partial]).toEqual([undefined, undefined, relation.partial]);
    }
    const matrix = await loadMatrix(fixture('boolean-matrix'));
    expect(matrix.toJSON()).toEqual(
      BooleanMatrix.fromRows([
        [1, 0, 1],
        [0, 1, 1],
      ]).toJSON(),
    );
  });

  test('are still what a matrix is saved as, while a relation is version 2, and a later one is refused', async () => {
    await saveMatrix(sampleMatrix(), file('matrix'));
    expect(readFileSync(file('matrix'))).toEqual(bytes);
    await saveRelation(sampleRelation(), file('relation'));
    const saved = readFileSync(file('relation'));
    expect(saved.readUInt32LE(8)).toBe(2);
    await expect(loadRelation(file('later', saved.fill(4, 8, 9)))).rejects.toThrow(/version 4.*upgrade/);
  });

  test('are refused when cut anywhere, or damaged anywhere', async () => {
    for (let at = 0; at < bytes.length; at++) {
      await expect(loadMatrix(file('cut', bytes.subarray(0, at)))).rejects.toThrow(/cut short/);
      const damaged = Buffer.from(bytes).fill(bytes[at] ^ 0x10, at, at + 1);
      await expect(loadMatrix(file('damaged', damaged))).rejects.toThrow(at >= 8 && at < 12 ? /newer/ : /damaged/);
    }
    await expect(loadMatrix(file('longer', Buffer.concat([bytes, bytes])))).rejects.toThrow(/more bytes follow/);
  });

  test('are not taken for something else', async () => {
    await expect(loadRelation(fixture('matrix'))).rejects.toThrow(/holds a BitMatrix.*loadMatrix/);
    await expect(loadMatrix(fixture('relation'))).rejects.toThrow(/holds a Relation.*loadRelation/);
    await expect(readGraph(fixture('relation'))).rejects.toThrow(/saved result, not a graph/);
    await expect(loadRelation(file('text', 'a b\n'))).rejects.toThrow(/not a saved bitwalk result/);
    await expect(saveRelation(sampleMatrix(), file('x'))).rejects.toThrow(TypeError);
  });
});
