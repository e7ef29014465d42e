// The covariances between the estimates of several outputs.
import { failure } from '../support/errors.js';
import { allocate, maxBytes } from '../support/memory.js';
import type { Estimate, JointEstimate } from './types.js';

/** Each sample costs the square of the outputs. Past this many, that can take far longer than the rest of an estimate. */
const MOST_OUTPUTS_AT_ONCE = 128;
const MOST_KEPT_BYTES = 64e6;
/** Samples are added this many at a time, so that each sum is loaded and stored once for all of them. */
const BATCH = 4;

/** The sums of products of deviations from the means, by Welford's update. */
class Products {
  private count = 0;
  private readonly means: Float64Array;
  /** The deviations that wait to be added: those of one output lie side by side. */
  private readonly waiting: Float64Array;
  /** The triangle below the diagonal, row after row. */
  private readonly sums: Float64Array;

  constructor(private readonly outputs: number) {
    this.sums = allocate(Float64Array, (outputs * (outputs - 1)) / 2, `The covariances of ${outputs} outputs`);
    this.means = new Float64Array(outputs);
    this.waiting = new Float64Array(BATCH * outputs);
  }

  add(values: ArrayLike<number>): void {
    const { means, waiting } = this;
    const slot = this.count++ % BATCH;
    const share = 1 / this.count;
    const scale = Math.sqrt(1 - share);
    for (let i = 0; i < means.length; i++) {
      const deviation = values[i] - means[i];
      means[i] += share * deviation;
      waiting[BATCH * i + slot] = scale * deviation;
    }
    if (slot === BATCH - 1) this.addWaiting();
  }

  /** The covariances of mean i with each of the others. */
  row(i: number): number[] {
    const { count, sums } = this;
    if (this.waiting.some((deviation) => deviation !== 0)) this.addWaiting();
    const below = (row: number, column: number): number => sums[(row * (row - 1)) / 2 + column] / (count - 1) / count;
    return Array.from(this.means, (_, j) => (i > j ? below(i, j) : i < j ? below(j, i) : 0));
  }

  private addWaiting(): void {
    const { waiting, sums } = this;
    for (let i = 1, at = 0; i < this.outputs; i++) {
      const a = waiting[BATCH * i];
      const b = waiting[BATCH * i + 1];
      const c = waiting[BATCH * i + 2];
      const d = waiting[BATCH * i + 3];
      for (let j = 0, end = BATCH * i; j < end; j = (j + BATCH) | 0, at = (at + 1) | 0) {
        sums[at] += a * waiting[j] + b * waiting[(j + 1) | 0] + (c * waiting[(j + 2) | 0] + d * waiting[(j + 3) | 0]);
      }
    }
    waiting.fill(0);
  }
}

/** The values themselves, while they fit, so that only the covariances that are read cost any time. */
class KeptValues {
  private kept: Float64Array[] | undefined = [];

  add(values: ArrayLike<number>): void {
    if (this.kept && (this.kept.length + 1) * values.length * 8 > Math.min(MOST_KEPT_BYTES, maxBytes()))
      this.kept = undefined;
    this.kept?.push(new Float64Array(values));
  }

  row(i: number, means: readonly number[]): number[] {
    const kept = this.kept ?? refuseCovariances();
    const sums = new Float64Array(means.length);
    for (const values of kept) {
      const deviation = values[i] - means[i];
      for (let j = 0; j < sums.length; j++) sums[j] += deviation * (values[j] - means[j]);
    }
    return Array.from(sums, (sum) => sum / (kept.length - 1) / kept.length);
  }
}

function refuseCovariances(): never {
  throw failure('BITWALK_INVALID_STATE', 'This estimate kept no covariances; ask for them with { covariances: true }');
}

/** Takes the outputs of each sample, or their means in each replication, unless covariances are not wanted. */
export class Covariances {
  private source: Products | KeptValues | undefined = undefined;

  constructor(private readonly asked: boolean | undefined) {}

  add(values: ArrayLike<number>): void {
    if (this.asked === false) return;
    this.source ??=
      this.asked || values.length <= MOST_OUTPUTS_AT_ONCE ? new Products(values.length) : new KeptValues();
    this.source.add(values);
  }

  /** The estimates with their covariances. Those of many outputs are made when read, and listed only if asked for. */
  join(estimates: readonly Estimate[]): JointEstimate[] {
    const means = estimates.map(({ mean }) => mean);
    return estimates.map((estimate, i) => {
      const variance = estimate.standardError * estimate.standardError;
      const makeRow = (): number[] => (this.source ?? refuseCovariances()).row(i, means).with(i, variance);
      if (this.source && means.length <= MOST_OUTPUTS_AT_ONCE) return { ...estimate, covariances: makeRow() };
      let row: number[] | undefined;
      const field = { get: () => (row ??= makeRow()), enumerable: this.asked === true };
      return Object.defineProperty(estimate, 'covariances', field) as JointEstimate;
    });
  }
}
