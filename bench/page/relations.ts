// The figures of closures and powers: beside their peers, and at large sizes.
import { formatBytes, formatCount } from '../harness.js';
import { ALL_GRAPHS } from '../inputs.js';
import type { Comparison } from '../report.js';
import type { ScaleRow } from '../scale.js';
import { oursIn, peersIn, ratioOf } from './ratios.js';
import type { Runs } from './runs.js';
import { type Blocks, distinct, listOf, table, time } from './text.js';

/** For each peer of the rows, its ratio on one graph. */
function ratiosOn(graph: string, rows: readonly Comparison[]): string[] {
  const row = rows.find(({ work }) => work === graph);
  return peersIn(rows).map((peer) => ratioOf(row && oursIn(row), row?.timings[peer]));
}

const besides = (rows: readonly Comparison[]): string[] => peersIn(rows).map((peer) => `beside ${peer}`);

function besidePeers(runs: Runs): string[] {
  const [closures, cubes] = ['peers-closure', 'peers-cubes'].map((name) => runs.sections(name)[0].rows);
  const rows = closures.map((closure) => [
    closure.work,
    time(oursIn(closure)),
    ...ratiosOn(closure.work, closures),
    closure.note ?? '',
    ...cubes.filter(({ work }) => work === closure.work).map((cube) => time(oursIn(cube))),
    ...ratiosOn(closure.work, cubes),
  ]);
  return [
    table(
      ['graph', 'closure', ...besides(closures), 'our size, and theirs', '`exactWalks(3)`', ...besides(cubes)],
      rows,
    ),
  ];
}

function listed(runs: Runs): string[] {
  const sections = runs.sections('peers-libraries').map(({ rows }) => rows);
  const graphs = distinct(sections.flat().map(({ work }) => work));
  const rows = graphs.map((graph) => [graph, ...sections.flatMap((some) => ratiosOn(graph, some))]);
  const leftOut = ALL_GRAPHS.filter((graph) => !graphs.includes(graph));
  return [
    table(['closure, with every target listed', ...sections.flatMap(besides)], rows),
    ...(leftOut.length > 0 ? [`That leaves out ${listOf(leftOut)}.`] : []),
  ];
}

function scale(runs: Runs): string[] {
  const rows = runs.rows<ScaleRow>('scale-packages', 'scale-hops', 'scale-closures', 'scale-stripes', 'scale-powers');
  const lines = rows.map(({ work, timings, pairs, bytes, peakBytes }) => [
    work,
    time(timings[1]),
    time(timings[2]),
    ratioOf(timings[2], timings[1]),
    formatCount(pairs),
    formatBytes(bytes),
    formatBytes(peakBytes),
  ]);
  return [table(['work', 'one thread', 'two threads', 'gain', 'pairs', 'result', 'peak of the process'], lines)];
}

export const RELATIONS: Blocks = { closures: besidePeers, listed, scale };
