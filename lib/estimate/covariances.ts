// The covariances between the estimates of several outputs.
import { failure } from '../support/errors.js';
import { allocate } from '../support/memory.js';
import type { Estimate, JointEstimate } from './types.js';

/** Each sample costs the square of the outputs. Past this many, that can take far longer than the rest of an estimate. */
const MOST_UNASKED_FOR_SAMPLES = 128;
/** Replications are few, so only the size of the result matters: 32 MB. */
const MOST_UNASKED_FOR_REPLICATIONS = 2048;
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

  /** The covariances of the means, with the given variances on the diagonal. */
  rows(variances: readonly number[]): number[][] {
    const { count, sums } = this;
    this.addWaiting();
    const below = (i: number, j: number): number => sums[(i * (i - 1)) / 2 + j] / (count - 1) / count;
    return variances.map((variance, i) =>
      variances.map((_, j) => (i > j ? below(i, j) : i < j ? below(j, i) : variance)),
    );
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

function refuseCovariances(): never {
  throw failure('BITWALK_INVALID_STATE', 'This estimate kept no covariances; ask for them with { covariances: true }');
}

/** Takes the outputs of each sample, or their means in each replication, unless covariances are not wanted. */
export class Covariances {
  private products: Products | undefined = undefined;
  private isWanted: boolean | undefined;

  constructor(
    asked: boolean | undefined,
    private readonly ofReplications: boolean,
  ) {
    this.isWanted = asked;
  }

  add(values: ArrayLike<number>): void {
    this.isWanted ??= values.length <= (this.ofReplications ? MOST_UNASKED_FOR_REPLICATIONS : MOST_UNASKED_FOR_SAMPLES);
    if (this.isWanted) (this.products ??= new Products(values.length)).add(values);
  }

  /** The estimates with their covariances. If none were kept, reading them throws, but listing the fields does not. */
  join(estimates: readonly Estimate[]): JointEstimate[] {
    const rows = this.products?.rows(estimates.map(({ standardError }) => standardError * standardError));
    return estimates.map((estimate, i) =>
      rows
        ? { ...estimate, covariances: rows[i] }
        : (Object.defineProperty(estimate, 'covariances', { get: refuseCovariances }) as JointEstimate),
    );
  }
}
