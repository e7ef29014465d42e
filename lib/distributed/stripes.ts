// Has the workers send the pairs themselves, and checks the stripes that come back.
import type { Edges } from '../graph/core/adjacency.js';
import type { PairsQuery } from '../graph/pairs/plan.js';
import type { RelationData } from '../graph/pairs/relation-data.js';
import { newCells } from '../memory/cells.js';
import { firstInvalidRow } from '../rows/check-rows.js';
import { type CompressedRows, usedCells } from '../rows/compressed-rows.js';
import { allocate, maxBytes } from '../support/memory.js';
import { planWork } from './pairs-work.js';
import { malformedResult } from './payloads.js';
import type { Run } from './run.js';
import { inSlices } from './slices.js';

async function checkRows(rows: CompressedRows, width: number, signal: AbortSignal): Promise<void> {
  const { starts, pool } = rows;
  if (starts[0] !== 0 || usedCells(rows) !== pool.length) throw malformedResult('its sizes disagree');
  await inSlices(starts.length - 1, signal, ({ from, to }) => {
    const row = firstInvalidRow(rows, width, from, to);
    if (row < 0) return;
    const isOutside = starts[row] > starts[row + 1] || starts[row + 1] > pool.length;
    throw malformedResult(isOutside ? 'its rows overlap' : `row ${row} breaks the encoding`);
  });
}

/** The stripes of a relation, in the order in which workers finish them. The labels stay in this process. */
export async function* stripesFromWorkers(
  run: Run,
  edges: Edges,
  question: PairsQuery,
): AsyncGenerator<RelationData, void> {
  const mostBytes = maxBytes();
  const work = await planWork(edges, question, run.signal, mostBytes);
  const { nodeCount, rowCount, layout } = work.shape;
  yield* run.results<RelationData>({
    ...work,
    arraysFor(cells) {
      if (cells <= rowCount || 4 * cells > mostBytes) throw malformedResult(`a stripe cannot have ${cells} cells`);
      return [allocate(Uint32Array, rowCount + 1, 'A stripe'), newCells(cells - rowCount - 1, 'A stripe')];
    },
    async decode({ range: { from, to }, arrays: [starts, pool] }) {
      const rows = { starts: starts as Uint32Array, pool: pool as Int32Array };
      await checkRows(rows, to - from, run.signal);
      return { question, nodeCount, rows, layout, stripe: { first: from, width: to - from } };
    },
  });
}
