// The result of `closure` or `power`, for people.
import type { PairsQuestion } from '../../graph/pairs/question.js';
import type { Graph } from '../../graph/graph.js';
import { formatCount, printable } from '../../support/text.js';
import { bars, table } from './bars.js';
import { highestFirst } from './ranking.js';
import { describeEdges } from './reach-answer.js';

const LEADERS = 5;
const LONGEST_LABEL = 32;

export interface Summary {
  name: string;
  graph: Graph;
  query: PairsQuestion;
  engine: string;
  pairs: number;
  /** How many targets each node has. */
  reach: Uint32Array;
}

/** What the pairs are, in a few words. */
export function describeQuery(query: PairsQuestion): string {
  if (query.kind === 'closure') return query.reflexive ? 'Reachability, each node included' : 'Reachability';
  if (query.kind === 'pattern') return `Walks along ${printable(query.pattern)}`;
  const edges = describeEdges(query.k);
  if (query.kind === 'exactWalks') return query.k === 1n ? 'Adjacency' : `Walks of exactly ${edges}`;
  return `Walks of ${query.reflexive ? 0 : 1} to ${edges}`;
}

function barChart(title: string, rows: readonly (readonly [name: string, count: number])[]): string[] {
  return rows.length === 0 ? [] : ['', title, ...bars(rows)];
}

function leaders({ graph, reach }: Summary): [string, number][] {
  const best = [...highestFirst(reach, LEADERS)].filter((node) => reach[node] > 0);
  return best.map((node) => {
    const characters = [...printable(String(graph.labelOf(node)).slice(0, 2 * LONGEST_LABEL + 1))];
    return [characters.slice(0, LONGEST_LABEL).join('') + (characters.length > LONGEST_LABEL ? '…' : ''), reach[node]];
  });
}

/** The nodes by the number of digits in their reach. */
function histogram(reach: Uint32Array): [string, number][] {
  const counts: number[] = [];
  for (const count of reach) {
    const digits = count === 0 ? 0 : Math.floor(Math.log10(count)) + 1;
    counts[digits] = (counts[digits] ?? 0) + 1;
  }
  const range = (digits: number): string =>
    digits === 0 ? 'none' : `${formatCount(10 ** (digits - 1))} to ${formatCount(10 ** digits - 1)}`;
  return counts.flatMap((count, digits): [string, number][] => [[range(digits), count]]);
}

export function summaryLines(summary: Summary): string[] {
  const { name, graph, query, engine, pairs, reach } = summary;
  const share = pairs > 0 ? `${Number(((100 * pairs) / graph.nodeCount ** 2).toPrecision(3))}% of all` : '';
  return [
    `${describeQuery(query)} in ${printable(name)} (${engine})`,
    ...table([
      ['nodes', graph.nodeCount, ''],
      ['edges', graph.edgeCount, ''],
      ...(query.kind === 'closure' ? [['strong components', graph.componentCount, ''] as const] : []),
      ['pairs', pairs, share],
    ]),
    ...barChart('Nodes that reach the most', leaders(summary)),
    ...barChart('Nodes by how many they reach', histogram(reach)),
  ];
}
