// The README's few figures, and the machine and the peers that all figures come from.
import { ALL_DAGS, ALL_GRAPHS } from '../inputs.js';
import type { Comparison } from '../report.js';
import { mixRatios } from './changes.js';
import { gf2Products } from './matrices.js';
import { questionsOf } from './questions.js';
import { besideFastest, between, type Match, matchTable, type Ratio } from './ratios.js';
import type { Runs } from './runs.js';
import { type Blocks, listOf } from './text.js';

const EVERY_GRAPH: readonly string[] = [...ALL_GRAPHS, ...ALL_DAGS];

function overGraphs(work: string, beside: string, ratios: Ratio[], graphs = EVERY_GRAPH): Match {
  const missing = graphs.filter((graph) => !ratios.some(({ on }) => on === graph));
  if (missing.length > 0)
    throw new Error(`The headline "${work}" must cover every graph, but lacks ${listOf(missing)}`);
  return [`${work}, ${graphs.length} graphs`, beside, ratios.filter(({ on }) => graphs.includes(on))];
}

const isaOf = (runs: Runs): string => runs.get<{ isa: string }>('peers-gf2').isa;

function headline(runs: Runs): string[] {
  const [byIndex, byLabel] = [questionsOf(runs, 'real'), questionsOf(runs, 'graphology')];
  const peers = (part: string): Ratio[] => besideFastest(runs.comparisons(`peers-${part}`));
  const byHand = between(runs.rows<Comparison>('patterns-permissions'), 'bitwalk', 'by hand');
  const boolean = peers('boolean');
  const gf2 = [...gf2Products(runs, isaOf(runs)), ...peers('small')];
  return [
    matchTable([
      overGraphs('`ReachIndex.has`, once built', 'graphology', between(byLabel, 'has', 'graphology')),
      overGraphs('`ReachIndex.hasIndex`, once built', 'a plain search', between(byIndex, 'hasIndex', 'plain search')),
      overGraphs('`Graph.shortestPath`', 'graphology', between(byLabel, 'shortestPath', 'graphology')),
      overGraphs('`DynamicGraph`, changed and asked', 'graphology', mixRatios(runs, 'time', 'graphology')),
      [`Permissions, ${byHand.length} tasks`, 'a search by hand', byHand],
      overGraphs('Closure', "igraph's method", peers('closure'), ALL_GRAPHS),
      overGraphs('Walks of three edges', 'GraphBLAS', peers('cubes'), ALL_GRAPHS),
      [`Boolean product, ${boolean.length} densities`, 'GraphBLAS', boolean],
      [`GF(2) product, ${gf2.length} shapes`, 'M4RI', gf2],
    ]),
  ];
}

function describePeer(runs: Runs, peer: string): string {
  const builds = runs.buildsOf(peer);
  const where = (names: string[]): string =>
    builds.length > 1 ? ` in ${listOf(names.map((name) => `\`${name}\``))}` : '';
  return builds.map(([build, names]) => `- ${peer}${where(names)}: ${build}`).join('\n');
}

function peers(runs: Runs): string[] {
  const names = runs.peers.sort((a, b) => a.localeCompare(b, 'en'));
  return [names.map((peer) => describePeer(runs, peer)).join('\n')];
}

export const HEADLINE: Blocks = {
  headline,
  machine: (runs) => [`Measured on ${runs.machine}, with the \`${isaOf(runs)}\` kernels.`],
  peers,
};
