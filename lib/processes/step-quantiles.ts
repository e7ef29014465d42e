import { FAMILIES, type Family, type QuantileTable, quantileTable } from '../math/quantile-table.js';

/** A process keeps tables for this many different laws, of about 30 kB each. Steps with further laws are solved. */
const MOST_TABLES = 1024;

/** The family of one step's law, and its shapes. */
export type StepLaw = readonly [family: Family, first: number, second: number];

/** The value of a step whose law is a single point, because a shape is 0. */
function certainValue([family, first, second]: StepLaw): number | undefined {
  if (family === 'inverseGaussian') return undefined;
  if (!(first > 0)) return 0;
  return family === 'betaOdds' && !(second > 0) ? Infinity : undefined;
}

/**
 * The quantile function of each step of a path. Which steps have tables depends only on the times and the parameters,
 * so a path never depends on what was generated before.
 */
export class StepQuantiles {
  /** Runs of steps that share a table: where each ends, and the run of each step. */
  private tables: (QuantileTable | undefined)[] = [];
  private runEnds: number[] = [];
  private runOfStep = new Int32Array(0);

  constructor(private readonly lawOf: (step: number) => StepLaw) {}

  /** Finds the tables for the present times and parameters. */
  plan(d: number): void {
    const known = new Map<string, QuantileTable>();
    this.tables = [];
    this.runEnds = [];
    this.runOfStep = new Int32Array(d);
    for (let step = 0, before: StepLaw | undefined; step < d; step++) {
      const law = this.lawOf(step);
      if (law[0] !== before?.[0] || law[1] !== before[1] || law[2] !== before[2]) {
        const key = law.join();
        const isWanted = !known.has(key) && known.size < MOST_TABLES && certainValue(law) === undefined;
        if (isWanted) known.set(key, quantileTable(...law));
        this.tables.push(known.get(key));
      }
      before = law;
      this.runOfStep[step] = this.tables.length - 1;
      this.runEnds[this.tables.length - 1] = step + 1;
    }
  }

  /** Replaces the uniforms of steps `from` to `to` − 1 by quantiles. `planned` tells whether the plan still holds. */
  apply(values: Float64Array, from: number, to: number, planned: boolean): void {
    for (let step = from; step < to;) {
      const table = planned ? this.tables[this.runOfStep[step]] : undefined;
      const end = table ? Math.min(to, this.runEnds[this.runOfStep[step]]) : step + 1;
      if (table) table.apply(values, step, end);
      else this.solve(values, step);
      step = end;
    }
  }

  private solve(values: Float64Array, step: number): void {
    const law = this.lawOf(step);
    const certain = certainValue(law);
    if (certain === undefined) FAMILIES[law[0]](law[1], law[2]).solveInPlace(values, step);
    else values[step] = certain;
  }
}
