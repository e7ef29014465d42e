// What all processes share. A path is made in two stages: `draw…` gets its random numbers, or the paths of the
// processes that it stands on, and `build` turns those into values. A single observation is the same two stages on a
// range of one step, which is why both ways give the same bits.
import { insideUnitInterval } from '../math/normal.js';
import { copyOf, newArray } from '../math/short-arrays.js';
import {
  checkSpan,
  checkStream,
  isRandomStream,
  type NumberArray,
  type RandomStream,
} from '../random/random-stream.js';
import {
  checkArrayLike,
  checkBetween,
  checkFinite,
  checkIndex,
  checkInteger,
  checkOptions,
  isArrayLike,
  isTypedArray,
  type NoOptions,
  outOfRange,
  refuseOptions,
  wrongType,
} from '../support/checks.js';
import { type BitwalkError, failure } from '../support/errors.js';
import { allocate } from '../support/memory.js';
import type { Noise } from './noise.js';
import { checkNotNegative } from './parameters.js';
import { checkNeverDecreasing, type Construction, makeOrder, type Order, readTimes } from './time-grid.js';

/** Where {@link StochasticProcess.generatePaths} puts its paths. */
export interface GeneratePathsOptions {
  /** The array to fill. If it is longer than needed, the result is a view of its start. */
  out?: Float64Array | undefined;
}

const NO_VALUES = new Float64Array(0);
const NO_ORDER: Order = { index: new Int32Array(0), left: new Int32Array(0), right: new Int32Array(0) };

/** A checked copy of uniforms given by the user, with 0 and 1 moved inside the unit interval. */
function readUniforms(name: string, given: unknown, count: number, exactly: boolean): Float64Array {
  if (!isArrayLike(given)) throw wrongType(name, 'a RandomStream or an array of uniforms', given);
  if (given.length < count || (exactly && given.length > count)) {
    throw outOfRange(`the length of ${name}`, `${exactly ? 'exactly' : 'at least'} ${count}`, given.length);
  }
  const uniforms = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    const u = given[i];
    uniforms[i] =
      typeof u === 'number' && u > 0 && u < 1 ? u : insideUnitInterval(checkBetween(`${name}[${i}]`, u, 0, 1));
  }
  return uniforms;
}

/**
 * A random process X, observed at times t₀ ≤ t₁ ≤ … ≤ t_d. Set the times first; then generate whole paths, or one
 * observation after another. Setting times or parameters starts a new path. A call that is refused draws nothing.
 */
export abstract class StochasticProcess {
  /** @internal */
  times: Float64Array = NO_VALUES;
  /** @internal */
  path: Float64Array = NO_VALUES;
  /** The number of steps, which is 0 until the times are set. @internal */
  protected d = 0;
  /** The initial observation. @internal */
  start: Float64Array = new Float64Array(1);
  /** @internal */
  protected order = NO_ORDER;
  /** The random numbers that this process draws itself. @internal */
  protected noise: Noise | undefined;
  /** How often the parameters of the increments have been set. @internal */
  lawsSoFar = 0;
  /** The processes that this one stands on. @internal */
  protected inner: readonly StochasticProcess[] = [];
  /** Whether a time was overwritten since this path began, so that what `prepare` found no longer holds. @internal */
  protected retimed = false;

  /** Where a clock starts. It is added last, since small increments would round away beside a time like `Date.now()`. */
  #origin = 0;
  /** The values before `origin` is added, if it is not 0. */
  #rises = NO_VALUES;
  /** What `times` are counted from. Only a process that follows a clock has one. */
  #timeOrigin = 0;
  #count = 0;
  #index = 0;
  #prepared = false;
  /** Whether the user holds `path`, which the next path must then leave alone. */
  #lent = false;
  /** Whether `path` is a view of paths built ahead, which the user must not get. */
  #borrowed = false;
  /** The process that last set the times and parameters of this one. Two processes may stand on the same one. */
  #owner: StochasticProcess | undefined;
  /** Whether it is doing so to its own inner processes, whose changes are then no news. */
  #configuring = false;
  /** Whether the user has changed an inner process since then, and whether in a way that this one cannot follow. */
  #isStale = false;
  #atOdds = false;
  /** Whether a subclass's own `generatePath` is running. It may well call `generatePaths`. */
  #inOverride = false;

  /** @internal */
  protected get x0(): number {
    return this.start[0];
  }

  /** @internal */
  protected set x0(value: number) {
    this.start[0] = value;
  }

  /** Sets the times t₀…t_d to a copy of `times[0…d]`. By default all of `times` is used. */
  setObservationTimes(times: ArrayLike<number>, d?: number): void;
  /** Sets the times to tⱼ = j·`delta`, for j = 0…d. */
  setObservationTimes(delta: number, d: number): void;
  setObservationTimes(given: ArrayLike<number> | number, d?: number, options?: NoOptions): void {
    refuseOptions(options);
    const times = readTimes(given, d);
    this.checkTimes(times);
    this.#takeTimes(times, undefined);
  }

  /** A copy of the d + 1 times. */
  getObservationTimes(): Float64Array {
    this.requireTimes();
    return this.#timeOrigin === 0 ? this.times.slice() : this.times.map((time) => this.#timeOrigin + time);
  }

  /** The number d of times after t₀, or 0 if the times have not been set. */
  getNumObservationTimes(): number {
    return this.d;
  }

  /** An older name for `getNumObservationTimes`. */
  getNbObservationTimes(): number {
    return this.d;
  }

  /** Generates X(t₀)…X(t_d) as a new array. A given stream replaces the process's streams from now on. */
  generatePath(stream?: RandomStream): Float64Array;
  /** Generates the path that a stream of these uniforms would give. Processes with two streams take two arrays. */
  generatePath(uniforms: ArrayLike<number>, otherUniforms?: ArrayLike<number>): Float64Array;
  generatePath(source?: RandomStream | ArrayLike<number>, other?: ArrayLike<number>): Float64Array {
    this.requireTimes();
    if (other === undefined && (source === undefined || isRandomStream(source))) {
      if (source) this.setStream(source);
      if (!this.tookPathAhead?.()) this.#runForUser();
    } else {
      const { arrays, count, exactly } = this.uniformsWanted();
      if (arrays === 0) throw this.lacks('generatePath(uniforms); give it a stream');
      if (arrays !== (other === undefined ? 1 : 2)) {
        throw failure(
          'BITWALK_INVALID_TYPE',
          `generatePath takes ${arrays === 1 ? 'one array' : 'two arrays'} of uniforms here`,
        );
      }
      this.#runForUser(
        readUniforms('uniforms', source, count, exactly),
        other === undefined ? undefined : readUniforms('otherUniforms', other, count, exactly),
      );
    }
    return this.getPath();
  }

  /**
   * Generates `count` paths, one after another in one array. After each path every stream moves to its next substream,
   * so under a point set's iterator each path takes one point. A subclass's own `generatePath` makes each of them.
   */
  generatePaths(count: number, options?: GeneratePathsOptions): Float64Array {
    checkInteger('count', count);
    this.requireTimes();
    const size = this.times.length * this.width();
    const length = count * size;
    const { out = allocate(Float64Array, length, `An array of ${count} paths`, 'generate them in blocks with out') } =
      checkOptions(options, ['out']);
    if (!isTypedArray(out, Float64Array)) throw wrongType('out', 'a Float64Array', out);
    checkSpan(out, 0, length);
    const streams = this.collectStreams([]);
    for (const stream of streams) {
      if (typeof stream.resetNextSubstream !== 'function')
        throw wrongType('stream', 'a stream with substreams', stream);
    }
    const isOverridden = this.overridesPaths();
    for (let at = 0; at < length; at += size) {
      if (!isOverridden && !this.tookPathAhead?.()) this.#runForUser();
      out.set(isOverridden ? this.#pathOfOverride() : this.path, at);
      for (let i = 0; i < streams.length; i++) streams[i].resetNextSubstream();
    }
    return out.length === length ? out : out.subarray(0, length);
  }

  /** The present path, which is the array that `generatePath` returned. Later paths never overwrite it. */
  getPath(): Float64Array {
    this.requirePath();
    if (this.#borrowed) this.path = copyOf(this.path);
    this.#borrowed = false;
    this.#lent = true;
    return this.path;
  }

  /** X(tⱼ) on the present path. It has no meaning until it has been generated. */
  getObservation(j: number): number {
    this.requirePath();
    return this.path[checkIndex('j', j, this.d + 1)];
  }

  /** Fills `out` with the observations that have the given indices. */
  getSubpath(out: NumberArray, indices: ArrayLike<number>): void {
    checkArrayLike('out', out);
    this.copyObservations(out, indices, out.length);
  }

  /** Goes back to X(t₀), for `nextObservation`. The streams stay where they are. */
  resetStartProcess(): void {
    for (const process of this.inner) process.resetStartProcess();
    if (this.#lent) this.path = this.path.length > 0 ? this.path.slice() : newArray(this.times.length * this.width());
    this.#beginPath();
  }

  /** Whether the path has an observation left to generate. */
  hasNextObservation(): boolean {
    return this.#count < this.d;
  }

  /**
   * Generates the next observation, in the order of `getArrayMappingCounterToIndex`. Principal components need the
   * whole path at once, so they refuse this. A given `time` first replaces that observation's time, for good; a process
   * that stands on another takes no `time`.
   */
  nextObservation(time?: number): number;
  /**
   * One step of length `dt` from the value `x`, which changes nothing but the stream. Only Brownian and mean-reverting
   * processes have it.
   */
  nextObservation(x: number, dt: number): number;
  nextObservation(first?: number, dt?: number): number {
    if (dt !== undefined) return this.stepFrom([checkFinite('x', first)], dt)[0];
    this.checkOwnValues?.();
    this.step(first === undefined ? undefined : checkFinite('time', first) - this.#timeOrigin);
    return this.path[this.#index];
  }

  /** The index j of the latest observation. */
  getCurrentObservationIndex(): number {
    return this.#index;
  }

  /** The latest observation. */
  getCurrentObservation(): number {
    this.requirePath();
    return this.path[this.#index];
  }

  /** The indices of the observations in the order in which they are generated, starting with 0. */
  getArrayMappingCounterToIndex(): Int32Array {
    this.requireTimes();
    const indices = new Int32Array(this.d + 1);
    indices.set(this.order.index, 1);
    return indices;
  }

  /** The initial value X(t₀). */
  getX0(): number {
    return this.x0;
  }

  /** Sets the initial value X(t₀). */
  setX0(x0: number): void {
    this.x0 = checkFinite('x0', x0);
    this.changed();
  }

  /** The stream that the process draws from. */
  getStream(): RandomStream {
    return this.inner.length > 0 ? this.inner[0].getStream() : (this.noise as Noise).source.getStream();
  }

  /** Replaces every stream that the process draws from, those of the processes that it stands on included. */
  setStream(stream: RandomStream): void {
    checkStream('stream', stream);
    this.noise?.source.setStream(stream);
    for (let i = 0; i < this.inner.length; i++) this.inner[i].setStream(stream);
  }

  // What a subclass defines or may replace.

  /** Computes the values of steps `from` to `to` − 1 from what was drawn for them. @internal */
  protected abstract build(from: number, to: number): void;

  /** @internal */
  construction(): Construction {
    return this.inner.length > 0 ? this.inner[0].construction() : 'sequential';
  }

  /** Whether observations can be generated one at a time. @internal */
  protected hasSteps(): boolean {
    return this.construction() !== 'pca';
  }

  /** Computes the values of step k alone. @internal */
  protected buildStep(k: number): void {
    this.build(k, k + 1);
  }

  /** The number of values in one observation. @internal */
  width(): number {
    return this.start.length;
  }

  /** The number of random numbers that one step takes from `noise`. @internal */
  protected drawsPerStep(): number {
    return this.width();
  }

  /** Throws if the process cannot be observed at these times. @internal */
  checkTimes(times: Float64Array): void {
    for (const process of this.inner) process.checkTimes(times);
  }

  /** The `origin`, for a process that may be a clock. @internal */
  protected clockStart?(): number;

  /** Passes this process's parameters on to the inner ones. @internal */
  protected configureInner?(): void;

  /** Takes over the parameters that the user has set on an inner process, and tells whether they fit. @internal */
  protected followInner?(): boolean;

  /** Throws if the values are of use only to a process that stands on this one. @internal */
  protected checkOwnValues?(): void;

  /** Computes what depends only on the times and the parameters. It runs when that is first needed. @internal */
  protected prepare?(): void;

  /** Takes sequential steps `from` to `to` − 1 on the given arrays. It gives `nextObservation(x, dt)`. @internal */
  protected walk?(times: Float64Array, path: Float64Array, noise: Float64Array, from: number, to: number): void;

  /** Does the work of `run()` with a path that was built ahead, if there is one. @internal */
  protected tookPathAhead?(): boolean;

  /** How many arrays `generatePath` takes in place of a stream, and of what length. @internal */
  uniformsWanted(): { arrays: number; count: number; exactly: boolean } {
    if (!this.noise) return this.inner[0].uniformsWanted();
    return { arrays: 1, count: this.noise.values.length, exactly: false };
  }

  /** @internal */
  protected writeStart(): void {
    for (let i = 0; i < this.start.length; i++) this.path[i] = this.start[i];
  }

  /** Draws for a whole path. @internal */
  protected drawPath(): void {
    for (let i = 0; i < this.inner.length; i++) this.inner[i].runForOuter();
    this.noise?.draw(this.noise.values, 0, this.noise.values.length);
  }

  /** Does the work of `drawPath` from given uniforms. @internal */
  protected loadPath(uniforms: Float64Array, other?: Float64Array): void {
    if (this.noise) this.noise.load(uniforms);
    else this.inner[0].runForOuter(uniforms, other);
  }

  /** Draws for step k. @internal */
  protected drawStep(k: number): void {
    for (let i = 0; i < this.inner.length; i++) this.inner[i].stepForOuter();
    this.noise?.draw(this.noise.values, k * this.drawsPerStep(), (k + 1) * this.drawsPerStep());
  }

  /** Adds the streams that are drawn from to a list without repeats. @internal */
  collectStreams(streams: RandomStream[]): RandomStream[] {
    const own = this.noise?.source.getStream();
    if (own && !streams.includes(own)) streams.push(own);
    for (const process of this.inner) process.collectStreams(streams);
    return streams;
  }

  // What a subclass calls.

  /** The path less `origin`. A clock builds this, and a process that stands on another reads it. @internal */
  pathLessOrigin(): Float64Array {
    return this.#origin === 0 ? this.path : this.#rises;
  }

  /** Generates a whole path into `path`, from the streams or from checked uniforms. @internal */
  run(uniforms?: Float64Array, other?: Float64Array): void {
    this.ready();
    if (uniforms) this.loadPath(uniforms, other);
    else this.drawPath();
    if (this.#lent) this.path = newArray(this.times.length * this.start.length);
    this.#beginPath();
    this.build(0, this.d);
    if (this.#origin !== 0) for (let j = 1; j <= this.d; j++) this.path[j] = this.#origin + this.#rises[j];
    this.#count = this.#index = this.d;
  }

  /** Whether a subclass makes the paths, so that no shorter way may be taken to them. @internal */
  overridesPaths(): boolean {
    return this.generatePath !== StochasticProcess.prototype.generatePath && !this.#inOverride;
  }

  /** `run`, for a process that stands on this one. @internal */
  runForOuter(uniforms?: Float64Array, other?: Float64Array): void {
    if (!this.overridesPaths()) return this.run(uniforms, other);
    const path = Float64Array.from(this.#pathOfOverride(uniforms, other));
    if (this.#origin !== 0) this.#rises.set(path.map((x) => x - this.#origin));
    this.path = path;
    this.#lent = this.#borrowed = false;
  }

  /** `step`, for a process that stands on this one. @internal */
  stepForOuter(time?: number): void {
    if (this.nextObservation === StochasticProcess.prototype.nextObservation) return this.step(time);
    const value = time === undefined ? this.nextObservation() : this.nextObservation(this.#timeOrigin + time);
    // Its next step would start from the value that it keeps, and not from the one that it gave.
    if (value !== this.path[this.#index])
      throw this.lacks('steps for another process, since it alters nextObservation');
  }

  /** Makes a path that was built ahead the present one, as if `run` had built it. @internal */
  protected borrowPath(path: Float64Array): void {
    this.path = path;
    this.#borrowed = true;
    this.#lent = false;
    this.#count = this.#index = this.d;
  }

  /** Generates the next observation into `path`. @internal */
  step(time?: number): void {
    const k = this.#count;
    if (k === 0) this.#reclaimInner();
    this.#checkStep(time);
    if (time !== undefined) {
      this.times[this.order.index[k]] = time;
      this.retimed = true;
      this.#prepared = false;
    } else if (!this.retimed) {
      this.#prepareOnce();
    }
    this.drawStep(k);
    this.buildStep(k);
    this.#index = this.order.index[this.#count++];
    if (this.#origin !== 0) this.path[this.#index] = this.#origin + this.#rises[this.#index];
  }

  /** Makes sure that a whole path can be generated. @internal */
  ready(): void {
    this.#reclaimInner();
    if (this.#prepared && !this.retimed) return;
    this.requireTimes();
    // `nextObservation(time)` checks a time only against those already generated.
    checkNeverDecreasing(this.times);
    this.#prepareOnce();
  }

  /** Whether the times and the parameters are those that `prepare` last saw. @internal */
  protected isPrepared(): boolean {
    return this.#prepared;
  }

  /** Overwrites the times with as many others that never decrease, counted from `origin`. @internal */
  followClock(clock: Float64Array, origin: number): void {
    this.times.set(clock);
    this.#timeOrigin = origin;
    this.#prepared = false;
  }

  /** Makes new times or parameters take effect, also in the processes around and inside this one. @internal */
  protected changed(isNewLaw = false): void {
    this.#prepared = this.#isStale = this.#atOdds = false;
    this.#origin = this.clockStart?.() ?? 0;
    this.#resize();
    this.#configuring = true;
    try {
      for (const process of this.inner) {
        process.#owner = this;
        if (this.d > 0) process.#takeTimes(this.times.slice(), this);
      }
      this.configureInner?.();
    } finally {
      this.#configuring = false;
    }
    this.resetStartProcess();
    this.#tellOwner(isNewLaw);
  }

  /** Stands on `process` alone, and starts with its times if it has any. @internal */
  protected standOn(process: StochasticProcess): void {
    this.inner = [process];
    if (process.d > 0) this.#takeTimes(process.getObservationTimes(), undefined);
    else this.changed();
  }

  /** The observation that follows `x` after `dt`. @internal */
  protected stepFrom(x: ArrayLike<number>, dt: number): Float64Array {
    if (!this.walk || !this.noise || !this.hasSteps()) throw this.lacks('step from a given value');
    checkNotNegative('dt', dt);
    const width = this.width();
    const path = new Float64Array(2 * width);
    const noise = new Float64Array(width);
    path.set(x);
    this.noise.draw(noise, 0, width);
    this.walk(Float64Array.of(0, dt), path, noise, 0, 1);
    return path.slice(width);
  }

  /** Copies the observations at the first `count` of `indices` into `out`. @internal */
  protected copyObservations(out: NumberArray, indices: ArrayLike<number>, count: number): void {
    this.requirePath();
    const width = this.width();
    checkSpan(out, 0, count * width);
    checkArrayLike('indices', indices);
    if (indices.length < count) throw outOfRange('the length of indices', `at least ${count}`, indices.length);
    for (let k = 0; k < count; k++) checkIndex('each of indices', indices[k], this.d + 1);
    for (let k = 0; k < count; k++)
      for (let i = 0; i < width; i++) out[k * width + i] = this.path[indices[k] * width + i];
  }

  /** The one stream of a process that may have several. @internal */
  protected onlyStream(streams: readonly RandomStream[]): RandomStream {
    if (streams.every((stream) => stream === streams[0])) return streams[0];
    throw failure(
      'BITWALK_INVALID_STATE',
      `This ${this.constructor.name} has several streams, so getStream has no answer`,
    );
  }

  /** @internal */
  protected requireTimes(): void {
    if (this.d === 0)
      throw failure('BITWALK_INVALID_STATE', 'There are no observation times yet; call setObservationTimes');
  }

  /** @internal */
  protected requirePath(): void {
    if (this.path.length > 0) return;
    this.requireTimes();
    throw failure(
      'BITWALK_INVALID_STATE',
      "The path's buffer was transferred; generate another, or call resetStartProcess",
    );
  }

  /** @internal */
  protected lacks(what: string): BitwalkError {
    return failure('BITWALK_UNSUPPORTED', `${this.constructor.name} has no ${what}`);
  }

  #runForUser(uniforms?: Float64Array, other?: Float64Array): void {
    this.checkOwnValues?.();
    this.run(uniforms, other);
  }

  #pathOfOverride(uniforms?: Float64Array, other?: Float64Array): ArrayLike<number> {
    const size = this.times.length * this.width();
    this.#inOverride = true;
    try {
      const path: unknown = uniforms ? this.generatePath(uniforms, other) : this.generatePath();
      if (isArrayLike(path) && path.length === size) return path as ArrayLike<number>;
      throw wrongType(`What ${this.constructor.name}'s generatePath returns`, `an array of ${size} numbers`, path);
    } finally {
      this.#inOverride = false;
    }
  }

  #takeTimes(times: Float64Array, owner: StochasticProcess | undefined): void {
    const d = times.length - 1;
    if (d !== this.d) {
      // The largest array comes first, so that the memory limit refuses it before anything has changed.
      this.path = allocate(Float64Array, (d + 1) * this.width(), `A path of ${d} steps`);
      this.order = makeOrder(this.construction(), d);
    }
    this.times = times;
    this.#timeOrigin = 0;
    this.d = d;
    this.#owner = owner;
    this.changed();
  }

  #resize(): void {
    const length = this.times.length * this.width();
    if (length !== this.path.length) this.path = allocate(Float64Array, length, `A path of ${this.d} steps`);
    if (this.#origin !== 0 && length !== this.#rises.length) this.#rises = new Float64Array(length);
    this.noise?.resize(this.d * this.drawsPerStep());
  }

  #tellOwner(isNewLaw: boolean): void {
    if (isNewLaw) this.lawsSoFar++;
    const owner = this.#owner;
    if (!owner || owner.#configuring) return;
    owner.#isStale = true;
    if (isNewLaw) owner.#atOdds = this.#atOdds || !owner.followInner?.();
    owner.#tellOwner(isNewLaw);
  }

  #reclaimInner(): void {
    if (this.#atOdds) {
      const fault = `A process inside this ${this.constructor.name} was given parameters that do not fit it`;
      throw failure('BITWALK_INVALID_STATE', `${fault}; call setParams on the process around that one`);
    }
    for (let i = 0; i < this.inner.length; i++) if (this.#isStale || this.inner[i].#owner !== this) this.changed();
  }

  #prepareOnce(): void {
    if (!this.#prepared) this.prepare?.();
    this.#prepared = true;
  }

  #beginPath(): void {
    this.#lent = this.retimed = false;
    this.#count = this.#index = 0;
    if (this.d > 0) this.writeStart();
  }

  #checkStep(time: number | undefined): void {
    this.requirePath();
    const k = this.#count;
    if (!this.hasSteps()) throw this.lacks('single observations: principal components make whole paths');
    if (k === this.d)
      throw failure('BITWALK_INVALID_STATE', 'The path is complete; call resetStartProcess for another');
    for (let i = 0; i < this.inner.length; i++) {
      if (time !== undefined) throw this.lacks('nextObservation(time); use setObservationTimes');
      if (this.inner[i].#count !== k || this.inner[i].path.length === 0 || this.inner[i].#owner !== this) {
        throw failure('BITWALK_INVALID_STATE', 'An inner process was moved on its own; call resetStartProcess');
      }
    }
    const { times, order } = this;
    const earliest = times[order.left[k]];
    const latest = order.right[k] > 0 ? times[order.right[k]] : Infinity;
    const wanted = time === undefined ? times[order.index[k]] : checkFinite('time', time);
    if (wanted >= earliest && wanted <= latest) return;
    const name = time === undefined ? `times[${order.index[k]}]` : 'time';
    throw outOfRange(name, latest < Infinity ? `from ${earliest} to ${latest}` : `at least ${earliest}`, wanted);
  }
}
