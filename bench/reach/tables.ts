// Prints the figures of the benchmark `reach`.
import { formatRatio, formatTable, formatTime, type Timing } from '../harness.js';
import { geometricMean } from '../report.js';
import { PACKAGES } from './askers.js';
import type { BuildRow } from './build.js';
import type { LabelRow } from './labels.js';
import { PAIR_KINDS } from './pairs.js';
import type { QuestionRow } from './questions.js';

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
