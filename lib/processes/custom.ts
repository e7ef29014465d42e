import type { RandomStream } from '../random/random-stream.js';
import {
  checkFinite,
  checkInteger,
  checkOptions,
  type NoOptions,
  refuseOptions,
  wrongType,
} from '../support/checks.js';
import { allocate } from '../support/memory.js';
import { Noise } from './noise.js';
import { StochasticProcess } from './stochastic-process.js';

/** What defines a {@link CustomProcess}. */
export interface CustomProcessOptions {
  /** The initial value. */
  x0: number;
  /** How many uniforms each step is given, at least 1. Every step takes as many, whether it uses them or not. */
  uniformsPerStep: number;
  /**
   * The value at time `t + dt` that follows `x` at time `t`. The `uniforms` lie strictly between 0 and 1, and the next
   * step reuses their array.
   */
  step: (x: number, t: number, dt: number, uniforms: Float64Array) => number;
}

/** A process that is defined by its step, and generated one step after another. */
export class CustomProcess extends StochasticProcess {
  /** @internal */
  declare protected noise: Noise;
  readonly #step: CustomProcessOptions['step'];
  readonly #uniforms: Float64Array;

  /** Draws the uniforms of each step from `stream`. */
  constructor(definition: CustomProcessOptions, stream: RandomStream, options?: NoOptions) {
    refuseOptions(options);
    super();
    const { x0, uniformsPerStep, step } = checkOptions(definition, ['x0', 'uniformsPerStep', 'step']);
    this.x0 = checkFinite('x0', x0);
    this.#uniforms = allocate(
      Float64Array,
      checkInteger('uniformsPerStep', uniformsPerStep, 1),
      'The uniforms of a step',
    );
    if (typeof step !== 'function') throw wrongType('step', 'a function (x, t, dt, uniforms) => next', step);
    this.#step = step;
    this.noise = Noise.of('stream', stream);
  }

  /** @internal */
  protected override drawsPerStep(): number {
    return this.#uniforms.length;
  }

  /** @internal */
  protected build(from: number, to: number): void {
    const { times, path } = this;
    const drawn = this.noise.values;
    const uniforms = this.#uniforms;
    const step = this.#step;
    const width = uniforms.length;
    for (let k = from, x = path[from]; k < to; k++) {
      if (width === 1) uniforms[0] = drawn[k];
      else for (let i = 0; i < width; i++) uniforms[i] = drawn[k * width + i];
      const next = step(x, times[k], times[k + 1] - times[k], uniforms);
      if (!Number.isFinite(next)) checkFinite(`The value of step from x = ${x} at t = ${times[k]}`, next);
      path[k + 1] = x = next;
    }
  }
}
