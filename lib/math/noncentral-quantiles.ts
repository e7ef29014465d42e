// Quantiles of the noncentral gamma law for one shape a and an m that changes each time, as a CIR process needs them.
// Nothing is fitted beforehand, so a new shape costs little, and no result depends on which quantiles came before.
import { BesselExpansion, LEAST_EXPANDED_M } from './bessel-expansion.js';
import { NoncentralGammaLaw } from './noncentral-gamma.js';
import { MOST_SUMMED_MEAN, NoncentralSeries } from './noncentral-series.js';
import { uniformsToNormals } from './normal.js';

/** Tries two quick methods, and solves where neither is accurate. Each is made when it is first needed. */
export class NoncentralQuantiles {
  /** The mean of the Poisson variate. Set it before each quantile. */
  m = NaN;
  private expansion: BesselExpansion | undefined = undefined;
  private series: NoncentralSeries | undefined = undefined;
  private law: NoncentralGammaLaw | undefined = undefined;
  private scores = new Float64Array(0);

  constructor(readonly shape: number) {}

  /** Finds the normal quantiles of the uniforms `values[from…to − 1]`, which is quicker for many at once. */
  prepare(values: Float64Array, from: number, to: number): void {
    if (this.scores.length < to) this.scores = new Float64Array(values.length);
    for (let i = from; i < to; i++) this.scores[i] = values[i];
    uniformsToNormals(this.scores, from, to);
  }

  /** Replaces the prepared uniform `values[i]` by its quantile. */
  quantileInPlace(values: Float64Array, i: number): void {
    const { shape, m } = this;
    if (m >= LEAST_EXPANDED_M) {
      const expansion = (this.expansion ??= new BesselExpansion(shape));
      expansion.m = m;
      expansion.z = this.scores[i];
      if (expansion.storeQuantile(values, i)) return;
    }
    if (shape + m <= MOST_SUMMED_MEAN) {
      const series = (this.series ??= new NoncentralSeries(shape));
      series.m = m;
      series.z = this.scores[i];
      if (series.storeQuantile(values, i)) return;
    }
    const law = (this.law ??= new NoncentralGammaLaw(shape));
    law.m = m;
    law.solveInPlace(values, i);
  }
}
