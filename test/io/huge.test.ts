// It takes a gigabyte and a quarter of a minute, so it runs only when BITWALK_HUGE_TESTS is set.
import { expect, test } from 'vitest';
import { readGraph } from '../../lib/entries/graph.js';

test.skipIf(!process.env.BITWALK_HUGE_TESTS)('a file may have more than 2²⁴ labels and edges', async () => {
  const edgeCount = 2 ** 24 + 1024;
  async function* chain() {
    for (let first = 0; first < edgeCount; first += 1024) {
      yield Array.from({ length: 1024 }, (_, i) => `${first + i} ${first + i + 1}\n`).join('');
    }
  }
  const graph = await readGraph(chain());
  expect([graph.nodeCount, graph.edgeCount, graph.indexOf(edgeCount)]).toEqual([edgeCount + 1, edgeCount, edgeCount]);
  expect(graph.distance('0', String(edgeCount))).toBe(edgeCount);
});
