// Where the pairs of `closure` and `power` come from. The reporting knows only a `PairsSource`.
import { wholeRelation } from '../../graph/pairs/all-pairs.js';
import type { PairGrid } from '../../graph/pairs/pair-grid.js';
import type { PairsPlan } from '../../graph/pairs/plan.js';
import type { PairsQuestion } from '../../graph/pairs/question.js';
import type { Graph } from '../../graph/graph.js';
import { Relation } from '../../graph/pairs/relation.js';
import { backend } from '../../kernels/backend.js';
import { hasCode } from '../../support/errors.js';
import type { Progress } from '../../support/progress.js';
import { withProgressBar } from '../progress-bar.js';
import { planOf, taskOf } from './pairs-task.js';

export interface PairsSource {
  /** Says what does the work, for the summary. */
  readonly engine: string;
  /**
   * The result as one or more stripes, in any order, of which only the latest need be in memory. It must leave the
   * event loop free. It is called twice for Matrix Market, whose header needs the count.
   */
  stripes(progress: Progress): Iterable<Relation> | AsyncIterable<Relation>;
  /** Counts the targets of each node where they are made, and fills the grid, so that no stripe need travel. */
  count?(grid: PairGrid | undefined, progress: Progress): Promise<Uint32Array>;
  /** What to report about files that the source wrote itself. */
  saved?(): { lines: string[]; json: object } | undefined;
}

export function localEngine(): string {
  const { isa, threads } = backend();
  return `${isa} kernel, ${threads} ${threads === 1 ? 'thread' : 'threads'}`;
}

/** Computes on this machine: all at once if that fits in `maxBytes`, and else stripe by stripe. */
export async function computeLocally(graph: Graph, query: PairsQuestion): Promise<PairsSource> {
  const engine = localEngine();
  const task = taskOf(graph, query);
  // The graph's own plan keeps its components for the summary.
  const plan = (): PairsPlan => ('query' in task ? graph.planPairs(task.query) : planOf(task));
  try {
    const data = await withProgressBar('Computing', (progress) => wholeRelation(plan(), progress));
    return { engine, stripes: () => [Relation.fromParts(data, graph.labels)] };
  } catch (error) {
    if (!hasCode(error, 'BITWALK_MEMORY_LIMIT')) throw error;
  }
  const { stripesInBackground } = await import('./stripes-job.js');
  async function* stripes(progress: Progress): AsyncGenerator<Relation> {
    for await (const data of stripesInBackground(task, progress)) {
      yield Relation.fromParts(data, graph.labels);
    }
  }
  return { engine: `${engine}, in stripes`, stripes };
}
