// The figures of bench:reach.
import { formatBytes, formatCount, formatRatio, formatTime } from '../harness.js';
import type { BuildRow } from '../reach/build.js';
import type { DistanceRow } from '../reach/distances.js';
import type { KeptRow } from '../reach/kept.js';
import type { LabelRow } from '../reach/labels.js';
import { PAIR_KINDS } from '../reach/pairs.js';
import type { QuestionRow } from '../reach/questions.js';
import type { ShapeRow } from '../reach/shapes.js';
import { distanceTable, keptTable, shapeTable } from '../reach/ratio-tables.js';
import { meanOf, type Ratio, ratioOf, worstOf } from './ratios.js';
import type { Runs } from './runs.js';
import { type Blocks, distinct, listOf, table, time, timeRange } from './text.js';

type Row = Pick<QuestionRow, 'graph' | 'timings'>;

/** A row in which the other has no time gives no ratio. */
export function questionRatios(rows: readonly Row[], ours: string, theirs: string): Ratio[] {
  return rows
    .filter(({ timings }) => theirs in timings)
    .map(({ graph, timings }) => ({ on: graph, ratio: timings[theirs].median / timings[ours].median }));
}

function onPublicGraphs(runs: Runs): string[] {
  const rowsOf = (part: string): QuestionRow[] => runs.rows(`reach-${part}`);
  const [real, graphology] = ['real', 'graphology'].map(rowsOf);
  const labels = runs.rows<LabelRow>('reach-labels');
  const range = (rows: readonly Row[], way: string): string =>
    timeRange(rows.map(({ timings }) => timings[way].median));
  const times = [
    ['`index.hasIndex`', range(real, 'hasIndex')],
    ['`index.hasMany`, for each pair', range(real, 'hasMany')],
    ['`index.has`, by label', range(graphology, 'has')],
    ['`graph.reaches`, with no index', range(real, 'reaches')],
  ];
  const throughMap = (strings: LabelRow['strings']): Row[] => labels.filter((row) => row.strings === strings);
  const listers = Object.entries({
    '@dagrejs/graphlib': rowsOf('graphlib'),
    'dependency-graph': rowsOf('dependency-graph'),
  });
  const matches: [rows: readonly Row[], ours: string, theirs: string, description: string][] = [
    [real, 'hasIndex', 'closure', "the closure's `hasIndex`"],
    [real, 'reaches', 'plain search', 'a plain search'],
    ...listers.map(([peer, rows]): (typeof matches)[number] => [rows, 'has', peer, peer]),
    [throughMap('kept'), 'has', 'Map', 'a `Map` and `hasIndex`, on strings that were asked before'],
    [throughMap('new'), 'has', 'Map', 'the same on new strings, as from a request'],
  ];
  const ratios = matches.map(([rows, ours, theirs, description]) => {
    const some = questionRatios(rows, ours, theirs);
    return [`\`${ours}\``, description, meanOf(some), worstOf(some)];
  });
  const overflows = listers.flatMap(([peer, rows]) => {
    const graphs = distinct(rows.filter(({ timings }) => !(peer in timings)).map(({ graph }) => graph));
    return graphs.length > 0
      ? [`${peer} ran out of stack on ${listOf(graphs)}, so those runs are not in its row.`]
      : [];
  });
  return [
    table(['a question', 'from the quickest graph to the slowest'], times),
    table(['call', 'beside', 'mean', 'worst'], ratios),
    ...overflows,
  ];
}

function onGeneratedGraphs(runs: Runs): string[] {
  const rows = runs.rows<QuestionRow>('reach-generated');
  const questions = distinct(rows.map(({ graph }) => graph)).map((graph) => [
    `\`${graph}\``,
    ...PAIR_KINDS.flatMap((kind) =>
      rows
        .filter((row) => row.graph === graph && row.pairs === kind)
        .flatMap(({ timings }) => [
          formatTime(timings.hasIndex.median),
          ratioOf(timings.hasIndex, timings['plain search']),
        ]),
    ),
  ]);
  const smaller = runs.rows<BuildRow>('reach-build');
  const larger = runs.rows<BuildRow>('reach-huge').filter(({ nodes }) => nodes > smaller[0].nodes);
  const builds = [...smaller, ...larger].map((row) => [
    `\`${row.graph}\` of ${formatCount(row.nodes)}`,
    time(row.build),
    ratioOf(row.components, row.build),
    (row.indexBytes / row.nodes).toFixed(0),
    formatRatio(row.peakBytes / row.indexBytes),
    formatBytes(row.processBytes),
  ]);
  return [
    table(['`hasIndex`', ...PAIR_KINDS.flatMap((kind) => [`${kind} pairs`, 'beside a plain search'])], questions),
    table(
      [
        'building',
        'time',
        'over finding the components',
        'bytes a node',
        'peak, over the index',
        'peak of the process',
      ],
      builds,
    ),
  ];
}

export const QUESTIONS: Blocks = {
  questions: onPublicGraphs,
  'generated-questions': onGeneratedGraphs,
  shapes: (runs) => [table(...shapeTable(runs.rows<ShapeRow>('reach-shapes')))],
  distances: (runs) => [table(...distanceTable(runs.rows<DistanceRow>('reach-distances')))],
  'kept-index': (runs) => [table(...keptTable(runs.rows<KeptRow>('reach-kept')))],
};
