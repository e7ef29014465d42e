// Collects comparisons, and prints them as tables or as JSON.
import { backend } from 'bitwalk';
import { describeMachine, formatRatio, formatTable, formatTiming, type Timing } from './harness.js';

export interface Comparison {
  work: string;
  timings: Record<string, Timing>;
  note?: string;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export function requireSame(work: string, ...answers: unknown[]): void {
  if (new Set(answers).size > 1) throw new Error(`The answers to "${work}" differ: ${answers.join(', ')}`);
}

export interface Section {
  title: string;
  rows: (Comparison & { ratio: number })[];
  geometricMean?: number;
  worst?: { work: string; ratio: number };
}

export class Report {
  readonly sections: Section[] = [];

  constructor(private readonly asJson: boolean) {
    if (!asJson) console.log(`${describeMachine()}, ${backend().isa} kernels. Medians, ± half the range.`);
  }

  /** The ratio of a row is its last contender's time over its first one's. */
  add(title: string, comparisons: readonly Comparison[], withMean = false): void {
    if (comparisons.length === 0) return;
    const rows = comparisons.map((comparison) => {
      const timings = Object.values(comparison.timings);
      return { ...comparison, ratio: timings[timings.length - 1].median / timings[0].median };
    });
    const mean = geometricMean(rows.map(({ ratio }) => ratio));
    const { work, ratio } = rows.reduce((worst, row) => (row.ratio < worst.ratio ? row : worst));
    this.sections.push({ title, rows, ...(withMean ? { geometricMean: mean, worst: { work, ratio } } : {}) });
    if (this.asJson) return;
    const notes = rows.some(({ note }) => note);
    const cells = rows.map(({ work, timings, ratio, note }) => {
      return [work, ...Object.values(timings).map(formatTiming), formatRatio(ratio), ...(notes ? [note ?? ''] : [])];
    });
    const header = [title, ...Object.keys(rows[0].timings), 'ratio', ...(notes ? ['note'] : [])];
    console.log(`\n${formatTable(header, cells)}`);
    if (withMean) console.log(`\nGeometric mean: ${formatRatio(mean)}. Worst: ${formatRatio(ratio)}, on ${work}.`);
  }

  end(): void {
    const whole = { machine: describeMachine(), isa: backend().isa, unit: 'ms', sections: this.sections };
    if (this.asJson) console.log(JSON.stringify(whole, undefined, 2));
  }
}
