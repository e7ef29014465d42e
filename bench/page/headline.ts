// The few figures that a user chooses by, and the machine and the peers that all figures come from.
import { ALL_DAGS, ALL_GRAPHS } from '../inputs.js';
import type { QuestionRow } from '../reach/questions.js';
import type { Comparison } from '../report.js';
import { mixRatios, mixRows } from './changes.js';
import { questionRatios } from './questions.js';
import { besideFastest, meanOf, type Ratio, worstOf } from './ratios.js';
import type { Runs } from './runs.js';
import { type Blocks, listOf, table } from './text.js';

const EVERY_GRAPH = [...ALL_GRAPHS, ...ALL_DAGS];
const HEADLINE_PEERS = ['graphology', "igraph's method", 'GraphBLAS', 'M4RI'];

function overGraphs(work: string, beside: string, ratios: Ratio[], graphs: readonly string[]): string[] {
  const missing = graphs.filter((graph) => !ratios.some(({ on }) => on === graph));
  if (missing.length > 0)
    throw new Error(`The headline "${work}" must cover every graph, but lacks ${listOf(missing)}`);
  return [`${work}, ${graphs.length} graphs`, beside, meanOf(ratios), worstOf(ratios)];
}

/** The ratio of one case, and the worst of all. */
function overCases(work: string, beside: string, rows: Comparison[], shown: string): string[] {
  const ratios = besideFastest(rows);
  const one = ratios.filter(({ on }) => on === shown);
  if (one.length === 0) throw new Error(`The headline "${work}" lacks its case, "${shown}"`);
  return [`${work}, ${shown}`, beside, meanOf(one), worstOf(ratios)];
}

const comparisons = (runs: Runs, part: string): Comparison[] => runs.sections(`peers-${part}`)[0].rows;

function headline(runs: Runs): string[] {
  const questions = (part: string, ours: string, theirs: string): Ratio[] =>
    questionRatios(runs.rows<QuestionRow>(`reach-${part}`), ours, theirs);
  const { isa } = runs.get<{ isa: string }>('peers-gf2');
  const gf2 = [...comparisons(runs, 'gf2').filter(({ work }) => work.endsWith(isa)), ...comparisons(runs, 'small')];
  const byHand = runs
    .rows<Comparison>('patterns-permissions')
    .filter(({ timings }) => 'by hand' in timings)
    .map((row) => ({ ...row, work: row.work[0].toLowerCase() + row.work.slice(1) }));
  const rows = [
    overGraphs('`ReachIndex.has`, once built', 'graphology', questions('graphology', 'has', 'graphology'), EVERY_GRAPH),
    overGraphs(
      '`ReachIndex.hasIndex`, once built',
      'a plain search',
      questions('real', 'hasIndex', 'plain search'),
      EVERY_GRAPH,
    ),
    overGraphs(
      '`Graph.shortestPath`',
      'graphology',
      questions('graphology', 'shortestPath', 'graphology'),
      EVERY_GRAPH,
    ),
    overGraphs(
      '`DynamicGraph`, changed and asked',
      'graphology',
      mixRatios(mixRows(runs).graphs, 'time', 'graphology'),
      EVERY_GRAPH,
    ),
    overCases('Permissions on 1.4 million nodes', 'a search by hand', byHand, 'a check'),
    overGraphs('Closure', "igraph's method", besideFastest(comparisons(runs, 'closure')), ALL_GRAPHS),
    overGraphs('Walks of three edges', 'GraphBLAS', besideFastest(comparisons(runs, 'cubes')), ALL_GRAPHS),
    overCases('Boolean product, n = 8192', 'GraphBLAS', comparisons(runs, 'boolean'), 'density 0.01'),
    overCases('GF(2) product', 'M4RI', gf2, `n = 8192, ${isa}`),
  ];
  return [
    table(['work', 'beside', 'times as fast', 'worst case'], rows),
    `Measured on ${runs.machine}, with the \`${isa}\` kernels.`,
  ];
}

function describePeer(runs: Runs, peer: string): string {
  const builds = runs.buildsOf(peer);
  const where = (names: string[]): string =>
    builds.length > 1 ? ` in ${listOf(names.map((name) => `\`${name}\``))}` : '';
  return builds.map(([build, names]) => `- ${peer}${where(names)}: ${build}`).join('\n');
}

function headlinePeers(runs: Runs): string[] {
  return [HEADLINE_PEERS.map((peer) => describePeer(runs, peer)).join('\n')];
}

function allPeers(runs: Runs): string[] {
  const peers = runs.peers.sort((a, b) => a.localeCompare(b, 'en'));
  return [peers.map((peer) => describePeer(runs, peer)).join('\n')];
}

export const HEADLINE: Blocks = { headline, 'headline-peers': headlinePeers, peers: allPeers };
