// Arrays that reach past 4 GiB. Pages that are never written take no memory, so most of this is cheap.
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { Graph, ReachIndex, Relation } from '../../lib/entries/graph.js';
import { transferables } from '../../lib/jobs/messages.js';
import { pack, unpack } from '../../lib/support/posting.js';
import { runProgram } from '../helpers/scripts.js';
import { scratchFolder } from '../io/scratch.js';

const GIB_4 = 2 ** 32;
const { file } = scratchFolder();
const huge = test.skipIf(!process.env.BITWALK_HUGE_TESTS);

function posted(message, moved?) {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  port1.postMessage(message, moved);
  return receiveMessageOnPort(port2).message;
}

/** The same numbers, on shared memory, starting past 4 GiB. */
function farCopy(array) {
  const copy = new array.constructor(new SharedArrayBuffer(GIB_4 + array.byteLength), GIB_4, array.length);
  copy.set(array);
  return copy;
}

test('plain data arrives as it was', () => {
  fc.assert(
    fc.property(fc.anything({ withTypedArray: true, withBigInt: true, withMap: true }), (data) => {
      expect(unpack(structuredClone(pack(data)))).toEqual(structuredClone(data));
    }),
  );
  const once = Int32Array.of(1, 2, 3).subarray(1);
  const [a, { b }] = unpack(structuredClone(pack([once, { b: once }] as const)));
  expect([a === b, [...a]]).toEqual([true, [2, 3]]);
});

test.each([ArrayBuffer, SharedArrayBuffer])('a long array and a far one arrive whole on %o', (Buffer) => {
  const buffer = new Buffer(GIB_4 + 64);
  const data = { long: new Int32Array(buffer), far: new Float64Array(buffer, GIB_4 + 8, 2) };
  data.long[2 ** 30 + 15] = 7;
  data.far[1] = 0.5;
  const { long, far } = unpack<typeof data>(posted(pack(data), transferables(data)));
  expect([long.length, long.at(-1), [...far]]).toEqual([2 ** 30 + 16, 7, [0, 0.5]]);
});

test('what toShared gives may be posted as it is', () => {
  const graph = Graph.fromEdges([
    ['a', 'b'],
    ['b', 'c'],
  ]);
  const { data } = graph.closure();
  const relation = Relation.fromParts({ ...data, rows: { ...data.rows, pool: farCopy(data.rows.pool) } }, graph.labels);
  expect(Relation.fromShared(posted(relation.toShared())).targets('a')).toEqual(['b', 'c']);
  const loops = graph.reachIndex({ reflexive: true }).data;
  const index = ReachIndex.fromParts({ ...loops, reachesItself: farCopy(loops.reachesItself) }, graph.labels);
  expect(ReachIndex.fromShared(posted(index.toShared())).has('a', 'a')).toBe(true);
});

huge('a matrix of 4.5 GB comes back from a job, goes to one, and is loaded', async () => {
  const { result } = await runProgram(
    async ({ BitMatrix, saveMatrix, loadMatrix }, path) => {
      const last = 189_999;
      const [tall, wide] = [new BitMatrix(last + 1, 2), new BitMatrix(2, last + 1)];
      tall.setBool(last, 1, true);
      wide.setBool(1, last, true);
      const summary = (matrix, column) => [matrix.count(), matrix.getBool(last, column)];
      const product = await tall.multiplyAsync(wide);
      await saveMatrix(product, path);
      const again = await product.multiplyAsync(tall);
      return [summary(product, last), summary(again, 1), summary(await loadMatrix(path), last)];
    },
    { input: file('huge.bwk'), env: { BITWALK_MAX_BYTES: '6GB' } },
  );
  expect(result).toEqual(Array(3).fill([1, true]));
});
