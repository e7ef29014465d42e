// Calls the model. Any piece of an estimate can be evaluated anywhere, and the tallies of the pieces combine to the
// bits of a single pass.
import { sharingBuffers } from '../math/short-arrays.js';
import { refreshAround, setsWithin } from '../points/inner-sets.js';
import { leftByEstimates, type PointSetIterator } from '../points/iterator.js';
import { MRG32k3a, streamWatch } from '../random/mrg32k3a.js';
import type { RandomStream } from '../random/random-stream.js';
import { checkFinite, isArrayLike, wrongType } from '../support/checks.js';
import { failure } from '../support/errors.js';
import { allocate, checkMemory } from '../support/memory.js';
import type { Range } from '../support/ranges.js';
import type { Experiment } from './experiment.js';
import { JumpWatch } from './jumps.js';
import { MOST_COORDINATES, type Observation, pointsToObserve } from './observations.js';
import { checkOutputs } from './stopping.js';
import { Tally, TALLY_BYTES, type TallyData } from './tally.js';
import type { RqmcOptions } from './types.js';

/** Some samples or replications. With `points`, each replication evaluates only those, and keeps its own tally. */
export interface Piece extends Range {
  readonly points?: Range | undefined;
}

/** What the model and the points were seen to do. */
export interface Conduct {
  /** Whether the model was seen to leave its stream or its points unread. */
  drewNothing: boolean;
  /** Whether it did so, and drew from an `MRG32k3a` of its own. */
  drewElsewhere: boolean;
  /** Up to two different values that the first coordinate of the first point had. One alone means that it never moved. */
  readonly firstCoordinates: number[];
  /** Some of the evaluations on points. */
  readonly observations: Observation[];
}

/** What a piece gave, as plain data. */
export interface Findings extends Conduct {
  /** One row, or a row for each replication if the piece names `points`. A row has a tally for each output. */
  readonly rows: TallyData[][];
}

const MOST_WAITING = 256;

function strayed(): Error {
  const remedy = 'call generatePath for each of several paths, not generatePaths';
  return failure(
    'BITWALK_INVALID_STATE',
    `f must draw from one substream or point, but it went on to others; ${remedy}`,
  );
}

/** A tally for each output of the model, of consecutive samples or of the points of one replication. */
class Row {
  private readonly tallies: Tally[] = [];
  /** The values of a single output wait here, so that V8 can spend all its inlining on the model. */
  private readonly waiting = new Float64Array(MOST_WAITING);
  private waitingCount = 0;
  /** What a model of many outputs last returned. */
  private latestOutputs: ArrayLike<number> = [];
  /** A copy, because V8 gives each experiment a shape of its own, and would compile `add` anew for it. */
  private readonly hasMany: boolean;

  constructor(
    private readonly experiment: Experiment,
    private readonly from: number,
    private readonly replication?: number,
  ) {
    this.hasMany = experiment.covariances !== undefined;
    if (!this.hasMany) this.widen(1);
  }

  /** Adds what the model returned for sample or point `i`. */
  add(value: unknown, i: number): void {
    if (this.waitingCount === MOST_WAITING) this.settled();
    if (this.hasMany) this.addEach(value, i);
    else if (Number.isFinite(value)) this.waiting[this.waitingCount++] = value as number;
    else this.refuse(value, i);
  }

  /** A copy of the outputs that were just added. */
  latest(): Float64Array {
    const outputs = this.hasMany ? this.latestOutputs : [this.waiting[this.waitingCount - 1]];
    const copy = allocate(Float64Array, outputs.length, 'A copy of the outputs');
    copy.set(outputs);
    return copy;
  }

  /** Adds the means of a replication. */
  addMeansOf(replication: Row): void {
    const tallies = replication.settled();
    this.widen(tallies.length);
    tallies.forEach((tally, output) => this.tallies[output].addMeanOf(tally));
    this.experiment.covariances?.add(tallies.map((tally) => tally.moments().mean));
  }

  toJSON(): TallyData[] {
    return this.settled().map((tally) => tally.toJSON());
  }

  /** The tallies, with the values that waited. */
  private settled(): Tally[] {
    const { tallies, waiting, waitingCount } = this;
    for (let at = 0; at < waitingCount; at++) tallies[0].add(waiting[at]);
    this.waitingCount = 0;
    return tallies;
  }

  private refuse(value: unknown, i: number): void {
    checkFinite(`The value of f ${this.placeOf(i)}`, value);
  }

  private addEach(values: unknown, i: number): void {
    if (!isArrayLike(values) || values.length < 1) {
      throw wrongType(`The value of f ${this.placeOf(i)}`, 'an array of at least one number', values);
    }
    const outputs = (this.experiment.outputs ??= checkOutputs(this.experiment.stopping, values.length));
    if (values.length !== outputs) {
      const lengths = `${values.length} numbers ${this.placeOf(i)}, and ${outputs} before`;
      throw failure('BITWALK_SHAPE_MISMATCH', `f must always return as many numbers, but it gave ${lengths}`);
    }
    if (this.tallies.length === 0) this.widen(outputs);
    for (let output = 0; output < outputs; output++) {
      const value = values[output];
      if (!Number.isFinite(value)) checkFinite(`Output ${output} of f ${this.placeOf(i)}`, value);
      this.tallies[output].add(value as number);
    }
    this.latestOutputs = values as ArrayLike<number>;
    if (this.replication === undefined) this.experiment.covariances?.add(this.latestOutputs);
  }

  private widen(outputs: number): void {
    checkMemory(outputs * TALLY_BYTES, `An estimate of ${outputs} outputs`);
    while (this.tallies.length < outputs) {
      this.tallies.push(new Tally(this.from, this.replication === undefined ? undefined : new JumpWatch()));
    }
  }

  private placeOf(i: number): string {
    return this.replication === undefined ? `for sample ${i}` : `at point ${i} of replication ${this.replication}`;
  }
}

function goToSubstream(stream: RandomStream, r: number): void {
  stream.resetStartStream();
  if (stream instanceof MRG32k3a) stream.skipSubstreams(r);
  else for (let passed = 0; passed < r; passed++) stream.resetNextSubstream();
}

/** Whether a stream stands at the start of substream r, or undefined if it cannot tell. */
function isAtSubstream(stream: RandomStream | undefined, r: number): boolean | undefined {
  if (!(stream instanceof MRG32k3a)) return undefined;
  const copy = stream.clone();
  goToSubstream(copy, r);
  return copy.getState().join() === stream.getState().join();
}

/** Calls `visit` for each unit r of a range, with the stream at the start of substream r. */
function forEachUnit(stream: RandomStream | undefined, { from, to }: Range, visit: (r: number) => void): void {
  if (stream) goToSubstream(stream, from);
  // A model that calls `generatePaths(1)` moves to the next substream by itself.
  let movesItself: boolean | undefined;
  for (let r = from; r < to; r++) {
    visit(r);
    if (r === from) movesItself = isAtSubstream(stream, r + 1);
    if (!movesItself) stream?.resetNextSubstream();
    if ((r === from || r === to - 1) && isAtSubstream(stream, r + 1) === false) throw strayed();
  }
}

/** Applies the randomization, and then shuffles the padded sets and Latin hypercubes that it left in their order. */
function randomizeWholly({ points, randomization }: Pick<RqmcOptions, 'points' | 'randomization'>): void {
  const sets = setsWithin(points).filter((set) => set.shuffleForReplication !== undefined);
  const shufflesBefore = sets.map((set) => set.timesShuffled);
  points.randomize(randomization);
  const stream = randomization.getStream();
  if (!stream || 'leavesPointsAlone' in randomization) return;
  const unshuffled = sets.filter((set, at) => set.timesShuffled === shufflesBefore[at]);
  for (const set of unshuffled) set.shuffleForReplication?.(stream);
  if (unshuffled.length > 0) refreshAround(points, unshuffled);
}

function evaluateSamples(experiment: Experiment, piece: Piece, findings: Findings): void {
  const { model } = experiment;
  const stream = experiment.stream as RandomStream;
  const row = new Row(experiment, piece.from);
  forEachUnit(stream, piece, (r) => {
    if (r === piece.from) streamWatch.mayHideDraws = streamWatch.hasDrawn = false;
    row.add(model(stream), r);
    if (r > piece.from) return;
    findings.drewNothing = !streamWatch.mayHideDraws && isAtSubstream(stream, r) === true;
    findings.drewElsewhere = findings.drewNothing && streamWatch.hasDrawn;
  });
  findings.rows.push(row.toJSON());
}

/** Tells whether the model was seen to move along a point. Alone in its function, the loop is compiled just once. */
function addPoints(
  row: Row,
  model: Experiment['model'],
  iterator: PointSetIterator,
  from: number,
  to: number,
): boolean {
  let moved = false;
  for (let i = from; i < to; i++) {
    iterator.setCurPointIndex(i);
    row.add(model(iterator), i);
    const pointsPassed = iterator.getCurPointIndex() - i;
    const coordinate = iterator.getCurCoordIndex();
    if (pointsPassed !== 0 && !(pointsPassed === 1 && coordinate === 0)) throw strayed();
    moved ||= coordinate > 0;
  }
  return moved;
}

/** `addPoints`, which also pauses at some points to keep what the model gave there. */
function addAndObserve(row: Row, experiment: Experiment, r: number, range: Range, findings: Findings): void {
  const { points } = experiment.rqmc!;
  const iterator = points.iterator();
  const kept: { point: number; values: Float64Array }[] = [];
  let [next, read] = [range.from, 0];
  let moved = false;
  for (const point of pointsToObserve(r, range)) {
    moved = addPoints(row, experiment.model, iterator, next, point + 1) || moved;
    next = point + 1;
    // A model that ends at the start of a point may have read all of it.
    read = Math.max(read, iterator.getCurCoordIndex() || points.getDimension());
    if (read > MOST_COORDINATES) break;
    kept.push({ point, values: row.latest() });
  }
  moved = addPoints(row, experiment.model, iterator, next, range.to) || moved;
  leftByEstimates.add(iterator);
  // A user's own iterator may not keep `hasRead`, and a model may go back to the start of its point.
  if (moved || iterator.hasRead) findings.drewNothing = false;
  if (read > MOST_COORDINATES) return;
  for (const { point, values } of kept) {
    const coordinates: number[] = [];
    for (let j = 0; j < Math.min(read, points.getDimension()); j++)
      coordinates.push(points.randomizedCoordinate(point, j));
    findings.observations.push({ coordinates, values });
  }
}

function evaluatePoints(experiment: Experiment, r: number, range: Range, findings: Findings): Row {
  const { points } = experiment.rqmc!;
  const row = new Row(experiment, range.from, r);
  streamWatch.hasDrawn = false;
  addAndObserve(row, experiment, r, range, findings);
  findings.drewElsewhere = findings.drewNothing && streamWatch.hasDrawn;
  const first = points.getDimension() > 0 ? points.randomizedCoordinate(0, 0) : 0;
  const seen = findings.firstCoordinates;
  if (seen.length < 2 && !seen.includes(first)) seen.push(first);
  return row;
}

function evaluateReplications(experiment: Experiment, piece: Piece, findings: Findings): void {
  const means = new Row(experiment, piece.from);
  const whole = { from: 0, to: experiment.set!.size };
  findings.drewNothing = true;
  forEachUnit(experiment.stream, piece, (r) => {
    randomizeWholly(experiment.rqmc!);
    const row = evaluatePoints(experiment, r, piece.points ?? whole, findings);
    if (piece.points) findings.rows.push(row.toJSON());
    else means.addMeansOf(row);
  });
  if (!piece.points) findings.rows.push(means.toJSON());
}

export function evaluatePiece(experiment: Experiment, piece: Piece): Findings {
  const findings: Findings = {
    rows: [],
    drewNothing: false,
    drewElsewhere: false,
    firstCoordinates: [],
    observations: [],
  };
  sharingBuffers(() => (experiment.rqmc ? evaluateReplications : evaluateSamples)(experiment, piece, findings));
  return findings;
}

/** The findings of a piece, from those of its parts in order. */
export function joinFindings(piece: Piece, parts: readonly Findings[]): Findings {
  const rows = parts.flatMap((part) => part.rows);
  const joinOutput = (_: unknown, output: number): TallyData => Tally.of(rows.map((row) => row[output])).toJSON();
  return {
    rows: piece.points ? rows : [rows[0].map(joinOutput)],
    drewNothing: parts.every((part) => part.drewNothing),
    drewElsewhere: parts.every((part) => part.drewElsewhere),
    firstCoordinates: [...new Set(parts.flatMap((part) => part.firstCoordinates))].slice(0, 2),
    observations: parts.flatMap((part) => part.observations),
  };
}
