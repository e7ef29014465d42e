// Tables that the benchmark prints: each is a header and its lines.
import { formatRatio, formatTime } from '../harness.js';
import type { DistanceRow } from './distances.js';
import type { KeptRow } from './kept.js';
import type { ShapeRow } from './shapes.js';

/** A header, and a line for each shape with how many times as fast as the search the index is. */
export function shapeTable(rows: readonly ShapeRow[]): [string[], string[][]] {
  const kinds = [...new Set(rows.map(({ pairs }) => pairs))];
  const lines = rows
    .filter(({ pairs }) => pairs === kinds[0])
    .map(({ graph, bytesANode }) => [
      graph,
      bytesANode.toFixed(0),
      ...rows
        .filter((row) => row.graph === graph)
        .map(({ timings }) => formatRatio(timings.reaches.median / timings.hasIndex.median)),
    ]);
  return [['shape', 'bytes a node', ...kinds], lines];
}

export function distanceTable(rows: readonly DistanceRow[]): [string[], string[][]] {
  const header = ['graph', 'building', 'bytes a node', '`index.distance`', '`graph.distance`', 'ratio'];
  const lines = rows.map(({ graph, buildMs, bytesANode, timings: { index, search } }) => [
    graph,
    formatTime(buildMs),
    bytesANode.toFixed(0),
    formatTime(index.median),
    formatTime(search.median),
    formatRatio(search.median / index.median),
  ]);
  return [header, lines];
}

/** A header, and a line for each graph with how many times as fast it is with `keepIndex`, by the rate of change. */
export function keptTable(rows: readonly KeptRow[]): [string[], string[][]] {
  const rates = [...new Set(rows.map(({ questionsAChange }) => questionsAChange))];
  const lines = [...new Set(rows.map(({ graph }) => graph))].map((graph) => [
    graph,
    ...rows.filter((row) => row.graph === graph).map(({ plainMs, keptMs }) => formatRatio(plainMs / keptMs)),
  ]);
  return [['questions for each change', ...rates.map(String)], lines];
}
