// The rows of the suite: calls that users make, which between them reach every kernel. A baseline knows a row by its
// name, so a row whose work changes needs a new name.
import { BitVector } from '../../bits/bit-vector.js';
import { BitMatrix, BooleanMatrix } from '../../bits/matrix-classes.js';
import type { PackedMatrix } from '../../bits/packed-matrix.js';
import { Graph } from '../../graph/graph.js';
import type { Relation } from '../../graph/pairs/relation.js';
import { CachedPointSet } from '../../points/cached.js';
import { SobolSequence } from '../../points/nets/sobol.js';
import type { PointSet } from '../../points/point-set.js';
import { LMScrambleShift, NestedUniformScrambling } from '../../points/randomizations.js';
import { MRG32k3a } from '../../random/mrg32k3a.js';
import { backwardGraph, twoWayGrid } from './generated-graphs.js';

export type Result = PackedMatrix | BitVector | Relation | PointSet | Uint32Array | Float64Array | number[] | number;

export interface Work {
  readonly name: string;
  /** Whether it is done on the graph that `--graph` can replace. */
  readonly onGraph?: boolean;
  /** Gives the call to time. What the call writes into is made anew, so no backend can pass on another's result. */
  prepare(): () => Result;
  /** The result to compare, where that of the timed call would hide a fault, as when it undoes its own work. */
  check?(): Result;
}

const SIDE = 4096;
const BITS = 1e6;

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

/** A row whose inputs are made untimed. */
function work<Input>(name: string, input: () => Input, run: (input: Input) => Result): Work {
  return { name, prepare: () => run.bind(undefined, input()) };
}

/** A graph keeps its components once it has found them, and finding them is part of the work. */
const afresh = (graph: Graph): Graph => Graph.fromParts(graph.outEdges, graph.labels);
const randomVector = (bits: number, seed: number): BitVector =>
  new BitVector(BitMatrix.random(1, bits, { seed }).toWords());

function matrixWorks(): Work[] {
  const [a, b] = [1, 2].map((seed) => once(() => BitMatrix.random(SIDE, SIDE, { seed })));
  const boolean = (density: number, seed: number): (() => BooleanMatrix) =>
    once(() => BooleanMatrix.random(SIDE, SIDE, { density, seed }));
  // With `thin`, about half of the product stays clear, so no row ends early.
  const [dense, thin, sparse] = [boolean(0.5, 1), boolean(1.4 / SIDE, 2), boolean(0.01, 1)];
  const sparseGf2 = once(() => BitMatrix.random(SIDE, SIDE, { density: 0.01, seed: 1 }));
  const gf2Out = (): BitMatrix => new BitMatrix(SIDE, SIDE);
  const booleanOut = (): BooleanMatrix => new BooleanMatrix(SIDE, SIDE);
  const vector = (): BitVector => randomVector(SIDE, 4);
  const small = once(() => BooleanMatrix.random(1024, 1024, { seed: 1 }));
  return [
    work('GF(2) product, n = 4096', gf2Out, (out) => a().multiply(b(), { out })),
    work('GF(2) product, density 0.01, n = 4096', gf2Out, (out) => sparseGf2().multiply(b(), { out })),
    work('Boolean product, dense, n = 4096', booleanOut, (out) => dense().multiply(thin(), { out })),
    work('Boolean product, density 0.01, n = 4096', booleanOut, (out) => sparse().multiply(sparse(), { out })),
    work('transpose, n = 4096', gf2Out, (out) => a().transpose({ out })),
    work('matrix times vector, n = 4096', vector, (x) => a().multiply(x)),
    work('Boolean matrix times vector, n = 4096', vector, (x) => thin().multiply(x)),
    {
      ...work('row echelon form, n = 4096', a, (matrix) => matrix.rowEchelon().matrix),
      // A square matrix is reduced to the identity, or nearly, also by wrong steps.
      check: () => BitMatrix.random(SIDE / 2, SIDE, { seed: 1 }).rowEchelon().matrix,
    },
    work('countProduct, n = 1024', small, (matrix) => matrix.countProduct(matrix)),
  ];
}

function wordWorks(): Work[] {
  const [first, y] = [1, 2].map((seed) => once(() => randomVector(BITS, seed)));
  const copy = (): BitVector => first().clone();
  return [
    work('AND in place, 10⁶ bits', copy, (x) => x.selfAnd(y())),
    work('OR in place, 10⁶ bits', copy, (x) => x.selfOr(y())),
    { ...work('XOR twice in place, 10⁶ bits', copy, (x) => x.selfXor(y()).selfXor(y())), check: () => copy().xor(y()) },
    { ...work('NOT twice in place, 10⁶ bits', copy, (x) => x.selfNot().selfNot()), check: () => copy().not() },
    work('count, 10⁶ bits', copy, (x) => x.count()),
    work('AND, OR and XOR counts, 10⁶ bits', copy, (x) => [x.andCount(y()), x.orCount(y()), x.xorCount(y())]),
  ];
}

/** The library chooses a method by the shape of a graph, so each of these kernels gets a graph that calls for it. */
function rowAndCountWorks(): Work[] {
  const packages = once(() => backwardGraph(10_000, 4));
  const citations = once(() => backwardGraph(20_000, 1));
  const grid = once(() => twoWayGrid(64));
  return [
    work('withinHops(6), 10,000 packages', packages, (graph) => graph.withinHops(6)),
    work('exactWalks(100), 64 × 64 grid', grid, (graph) => graph.exactWalks(100)),
    work('descendantCounts, 20,000 citations', citations, (graph) => graph.descendantCounts()),
    work('hopCounts, 10,000 packages', packages, (graph) => graph.hopCounts()),
  ];
}

function netWorks(): Work[] {
  // Each new stream would start where the one before it ends, and the backends need the same numbers.
  const stream = once(() => new MRG32k3a());
  const scrambled = (points: PointSet, Scramble: typeof LMScrambleShift | typeof NestedUniformScrambling): PointSet => {
    stream().resetStartStream();
    points.randomize(new Scramble(stream()));
    return points;
  };
  return [
    work(
      "Sobol' points, 4096 × 32",
      () => ({ points: new SobolSequence(4096, 32), out: new Float64Array(4096 * 32) }),
      ({ points, out }) => points.toArray({ out }),
    ),
    work(
      'left matrix scramble, 1024 × 256',
      () => new SobolSequence(1024, 256),
      (points) => scrambled(points, LMScrambleShift),
    ),
    work(
      'nested scramble, 4096 × 32',
      () => new CachedPointSet(new SobolSequence(4096, 32)),
      (points) => scrambled(points, NestedUniformScrambling),
    ),
  ];
}

export function graphWorks(graph: Graph): Work[] {
  const calls = {
    closure: () => afresh(graph).closure(),
    'withinHops(3)': () => graph.withinHops(3),
    'exactWalks(3)': () => graph.exactWalks(3),
  };
  return Object.entries(calls).map(([name, run]) => ({ name, onGraph: true, prepare: () => run }));
}

export function allWorks(graph: Graph): Work[] {
  return [...matrixWorks(), ...wordWorks(), ...netWorks(), ...rowAndCountWorks(), ...graphWorks(graph)];
}
