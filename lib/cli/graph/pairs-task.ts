// A question about all pairs as plain data, so that this thread and another make the same plan of it.
import type { Graph } from '../../graph/graph.js';
import type { PairsTask } from '../../graph/pairs/all-pairs.js';
import { type PairsPlan, planPairs } from '../../graph/pairs/plan.js';
import type { PairsQuestion } from '../../graph/pairs/question.js';
import { planPattern } from '../../graph/patterns/pattern-pairs.js';
import type { PatternTask } from '../../graph/patterns/product.js';

export type AnyPairsTask = PairsTask | PatternTask;

export function taskOf(graph: Graph, query: PairsQuestion): AnyPairsTask {
  return query.kind === 'pattern' ? graph.pattern(query.pattern).task() : { adjacency: graph.outEdges, query };
}

export function planOf(task: AnyPairsTask): PairsPlan {
  return 'automaton' in task ? planPattern(task) : planPairs(task.adjacency, task.query);
}
