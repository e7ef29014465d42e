// The time of one question, for each way of asking.
import type { Graph, ReachIndex } from 'bitwalk';
import type { Timing } from '../harness.js';
import { edgeArraysOf, type EdgeArrays, freshGraph } from '../inputs.js';
import { askByLabel, askClosure, askGraph, askIndex, askIndexInBulk, askPlainSearch, PACKAGES } from './askers.js';
import { drawPairs, PAIR_KINDS, type PairKind } from './pairs.js';
import { type Asker, timePairs } from './time-pairs.js';

export interface QuestionRow {
  graph: string;
  pairs: PairKind;
  /** Milliseconds a pair, by the way of asking. */
  timings: Record<string, Timing>;
}

export interface Trial {
  pairCount: number;
  sampleMs: number;
}

/** Each group of askers is made and raced after the one before, so that collecting its garbage falls on nobody else. */
async function raceGroups(
  name: string,
  graph: Graph,
  index: ReachIndex,
  { pairCount, sampleMs }: Trial,
  groups: (() => Record<string, Asker>)[],
): Promise<QuestionRow[]> {
  const drawn = drawPairs(graph, index, pairCount);
  const rows = PAIR_KINDS.map((pairs): QuestionRow => ({ graph: name, pairs, timings: {} }));
  for (const group of groups) {
    globalThis.gc?.();
    const askers = group();
    for (const { pairs, timings } of rows) {
      const answers = index.hasMany(drawn[pairs].sources, drawn[pairs].targets);
      Object.assign(timings, await timePairs(askers, drawn[pairs], answers, sampleMs));
    }
  }
  return rows;
}

/** Every way here takes the nodes' indices. */
export function timeQuestions(
  name: string,
  edges: EdgeArrays,
  trial: Trial,
  withClosure = false,
): Promise<QuestionRow[]> {
  const graph = freshGraph(edges);
  const index = graph.reachIndex();
  const askers = {
    hasIndex: askIndex(index),
    hasMany: askIndexInBulk(index),
    ...(withClosure && { closure: askClosure(graph.closure()) }),
    reaches: askGraph(graph),
    'plain search': askPlainSearch(edges),
  };
  return raceGroups(name, graph, index, trial, [() => askers]);
}

/** Every way here takes the labels of the graph's file. */
export function timePackage(name: string, graph: Graph<string>, trial: Trial, peer: string): Promise<QuestionRow[]> {
  const [edges, labels, index] = [edgeArraysOf(graph), graph.nodes(), graph.reachIndex()];
  return raceGroups(name, freshGraph(edges), index, trial, [
    () => askByLabel(graph, index, labels),
    () => ({ [peer]: PACKAGES[peer](edges, labels) }),
  ]);
}
