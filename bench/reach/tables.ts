// Prints the figures of bench:reach.
import { formatRatio, formatTable, formatTime, type Timing } from '../harness.js';
import { geometricMean } from '../report.js';
import { PACKAGES } from './askers.js';
import type { BuildRow } from './build.js';
import type { DistanceRow } from './distances.js';
import type { KeptRow } from './kept.js';
import type { LabelRow } from './labels.js';
import { PAIR_KINDS } from './pairs.js';
import type { QuestionRow } from './questions.js';
import type { ShapeRow } from './shapes.js';

interface Row {
  graph: string;
  timings: Record<string, Timing | undefined>;
}

/** How many times as fast `ours` is, over the graphs that both answered. */
function comparison(rows: readonly Row[], ours: string, theirs: string): string {
  const ratios = rows.flatMap(({ graph, timings }) => {
    const [a, b] = [timings[ours], timings[theirs]];
    return a && b ? [{ graph, ratio: b.median / a.median }] : [];
  });
  if (ratios.length === 0) return '';
  const worst = ratios.reduce((a, b) => (b.ratio < a.ratio ? b : a));
  const mean = geometricMean(ratios.map(({ ratio }) => ratio));
  return `${formatRatio(mean)} on ${ratios.length}; ${formatRatio(worst.ratio)} on ${worst.graph}`;
}

function timesTable(title: string, rows: readonly Row[]): string {
  const ways = [...new Set(rows.flatMap(({ timings }) => Object.keys(timings)))];
  const time = (timing: Timing | undefined): string => (timing ? formatTime(timing.median) : '–');
  return formatTable(
    [title, ...ways],
    rows.map(({ graph, timings }) => [graph, ...ways.map((way) => time(timings[way]))]),
  );
}

export function printQuestions(rows: readonly QuestionRow[]): void {
  const byKind = PAIR_KINDS.map((kind) => rows.filter(({ pairs }) => pairs === kind));
  PAIR_KINDS.forEach((kind, i) => console.log(`\n${timesTable(`${kind} pairs`, byKind[i])}`));
  const matches = [
    ['hasIndex', 'closure'],
    ['hasIndex', 'plain search'],
    ['reaches', 'plain search'],
    ['shortestPath', 'graphology'],
    ...Object.keys(PACKAGES).map((peer) => ['has', peer]),
  ];
  const lines = matches.map(([ours, theirs]) => [
    `${ours} beside ${theirs}`,
    ...byKind.map((some) => comparison(some, ours, theirs)),
  ]);
  console.log(
    `\n${formatTable(
      ['geometric mean; worst', ...PAIR_KINDS],
      lines.filter((line) => line[1]),
    )}`,
  );
}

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

export function printShapes(rows: readonly ShapeRow[]): void {
  console.log(`\n${formatTable(...shapeTable(rows))}`);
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

export function printDistances(rows: readonly DistanceRow[]): void {
  console.log(`\n${formatTable(...distanceTable(rows))}`);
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

export function printKept(rows: readonly KeptRow[]): void {
  console.log(`\n${formatTable(...keptTable(rows))}`);
}

export function printLabels(rows: readonly LabelRow[]): void {
  for (const kind of ['kept', 'new']) {
    const some = rows.filter(({ strings }) => strings === kind);
    console.log(`\n${timesTable(`${kind} strings`, some)}\n\nhas beside Map: ${comparison(some, 'has', 'Map')}`);
  }
}

export function printBuilds(rows: readonly BuildRow[]): void {
  const header = ['graph', 'nodes', 'bytes a node', 'build', 'over components', 'peak over index', 'whole process'];
  const lines = rows.map(({ graph, nodes, indexBytes, build, components, peakBytes, processBytes }) => [
    graph,
    nodes.toExponential(),
    (indexBytes / nodes).toFixed(0),
    formatTime(build.median),
    formatRatio(build.median / components.median),
    formatRatio(peakBytes / indexBytes),
    `${(processBytes / 1e6).toFixed(0)} MB`,
  ]);
  console.log(`\n${formatTable(header, lines)}`);
}
