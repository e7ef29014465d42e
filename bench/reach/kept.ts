// A changing graph with `keepIndex` beside one without. The times include the changes, and the turns of the event loop in
// which rebuilds start and arrive.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { DynamicGraph } from 'bitwalk';
import { type EdgeArrays, freshGraph, type GraphName, seededIndices } from '../inputs.js';
import { type Pairs, uniformPairs } from './pairs.js';

export const KEPT_GRAPHS: GraphName[] = ['git', 'cit-HepTh', 'arxiv', 'debian-depends'];
const RATES = [1000, 100, 10, 1, 0.01];
/** A removed edge comes back after this many more removals, so the graph keeps its shape. */
const ABSENCE = 50;
/** The event loop turns about this often. */
const TURN_MS = 1;

export interface KeptRow {
  graph: string;
  questionsAChange: number;
  /** Milliseconds a step, which is a question or a change. */
  plainMs: number;
  keptMs: number;
}

/** One graph, and how far it has come through the steps. */
class Run {
  steps = 0;
  ms = 0;
  readonly graph: DynamicGraph;
  private changes = 0;
  private batch = 1;

  constructor(
    private readonly edges: EdgeArrays,
    private readonly picks: Uint32Array,
    private readonly pairs: Pairs,
    private readonly questionsAChange: number,
  ) {
    this.graph = new DynamicGraph(freshGraph(edges));
  }

  async goOn(ms: number): Promise<void> {
    const start = performance.now();
    for (let now = start; now < start + ms;) {
      this.take(this.batch);
      await nextTurn();
      const before = now;
      now = performance.now();
      this.batch = Math.ceil(this.batch * Math.min(TURN_MS / (now - before), 1.5));
    }
    this.ms += performance.now() - start;
  }

  private take(steps: number): void {
    const { graph, pairs } = this;
    for (const end = this.steps + steps; this.steps < end; this.steps++) {
      const at = this.steps % pairs.sources.length;
      if (this.changes * (this.questionsAChange + 1) <= this.steps) this.change();
      else graph.reaches(pairs.sources[at], pairs.targets[at]);
    }
  }

  private change(): void {
    const { graph, picks, edges } = this;
    const isRemoval = this.changes % 2 === 0;
    const edge = picks[((this.changes++ >> 1) + (isRemoval ? ABSENCE : 0)) % picks.length];
    if (isRemoval) graph.removeEdge(edges.sources[edge], edges.targets[edge]);
    else graph.addEdge(edges.sources[edge], edges.targets[edge]);
  }
}

/** Each graph runs for `ms` at the first rate, and for a third of that at the others. */
export async function timeKept(name: string, edges: EdgeArrays, ms: number, rates = RATES): Promise<KeptRow[]> {
  const picks = seededIndices(2 ** 18, () => edges.sources.length, 3);
  const pairs = uniformPairs(edges.n, 2 ** 18, 1);
  const rows: KeptRow[] = [];
  for (const questionsAChange of rates) {
    const [plain, kept] = [0, 1].map(() => new Run(edges, picks, pairs, questionsAChange));
    const stopper = new AbortController();
    await kept.graph.keepIndex({ signal: stopper.signal });
    // One after the other, since a rebuild must not gain from the time that the other graph takes.
    for (const run of [kept, plain]) {
      await run.goOn(questionsAChange === rates[0] ? ms : ms / 3);
      stopper.abort();
    }
    rows.push({ graph: name, questionsAChange, plainMs: plain.ms / plain.steps, keptMs: kept.ms / kept.steps });
  }
  return rows;
}
