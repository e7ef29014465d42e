// The index of distances beside `graph.distance`, on uniform pairs of a graph whose labels are its indices.
import type { DistanceIndex, Graph } from 'bitwalk';
import { type EdgeArrays, freshGraph, type GraphName } from '../inputs.js';
import { uniformPairs } from './pairs.js';
import type { QuestionRow } from './questions.js';
import { type Asker, timePairs } from './time-pairs.js';

export const DISTANCE_GRAPHS: GraphName[] = ['facebook', 'cit-HepTh', 'rome99', 'git', 'road-luxembourg'];

export interface DistanceRow extends Pick<QuestionRow, 'graph' | 'timings'> {
  buildMs: number;
  bytesANode: number;
}

function askIndex(index: DistanceIndex): Asker {
  return ({ sources, targets }, from, to) => {
    let sum = 0;
    for (let i = from; i < to; i++) sum += index.distance(sources[i], targets[i]) ?? 0;
    return sum;
  };
}

function askSearch(graph: Graph): Asker {
  return ({ sources, targets }, from, to) => {
    let sum = 0;
    for (let i = from; i < to; i++) sum += graph.distance(sources[i], targets[i]) ?? 0;
    return sum;
  };
}

export async function timeDistances(name: string, edges: EdgeArrays): Promise<DistanceRow> {
  const graph = freshGraph(edges);
  const start = performance.now();
  const index = graph.distanceIndex();
  const buildMs = performance.now() - start;
  const pairs = uniformPairs(edges.n, 100_000, 1);
  const answers = pairs.sources.map((source, i) => index.distance(source, pairs.targets[i]) ?? 0);
  const timings = await timePairs({ index: askIndex(index), search: askSearch(graph) }, pairs, answers, 80);
  return { graph: name, buildMs, bytesANode: index.byteLength / edges.n, timings };
}
