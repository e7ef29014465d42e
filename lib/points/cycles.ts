import { multiplyModulo, residue } from '../math/modular.js';
import { checkArrayLike, checkBetween, checkInteger, outOfRange } from '../support/checks.js';
import { allocate, checkMemory } from '../support/memory.js';
import { greatestCommonDivisor, integerPower } from './arithmetic.js';
import { INFINITE } from './limits.js';
import { PointSet } from './point-set.js';

/** What is stored for each point: its first coordinate, and the start and length of its cycle. */
const FIELDS = 3;

/**
 * Points from cycles of numbers. Each entry of each cycle starts one point, whose coordinates go round that cycle for
 * ever, so the dimension is infinite. A subclass gives its cycles to `addCycle`.
 */
export abstract class CycleBasedPointSet extends PointSet {
  #table: Float64Array = new Float64Array(0);

  constructor() {
    super(0, INFINITE);
    this.coordinatesIncludeShift = true;
  }

  /** {@inheritDoc PointSet.getCoordinate} */
  getCoordinate(i: number, j: number): number {
    this.checkCoordinateIndices(i, j);
    const start = this.#table[FIELDS * i + 1];
    const length = this.#table[FIELDS * i + 2];
    return this.shiftState.modulo1(this.#table[FIELDS * (start + (((i - start + j) >>> 0) % (length >>> 0)))], j);
  }

  /** Adds a copy of a cycle of numbers from 0 to 1, and so one point for each of them. */
  protected addCycle(cycle: ArrayLike<number>): void {
    checkArrayLike('cycle', cycle);
    const start = this.numPoints;
    const end = start + cycle.length;
    if (FIELDS * end > this.#table.length) this.reservePoints(Math.max(end, 2 * start));
    for (let i = start; i < end; i++) {
      this.#table[FIELDS * i] = checkBetween('each number of a cycle', cycle[i - start], 0, 1);
      this.#table[FIELDS * i + 1] = start;
      this.#table[FIELDS * i + 2] = cycle.length;
    }
    this.numPoints = end;
  }

  /** @internal */
  protected reservePoints(count: number): void {
    const table = allocate(Float64Array, FIELDS * count, `Storing the cycles of ${count} points`);
    table.set(this.#table);
    this.#table = table;
  }
}

function modulusOf([b, e, c]: number[]): number {
  const power = integerPower(checkInteger('b', b, 2), checkInteger('e', e));
  return checkInteger('b^e + c', power + checkInteger('c', c, Number.MIN_SAFE_INTEGER), 1, INFINITE - 1);
}

/** All the output of the linear congruential generator x → a · x mod n, from every seed, as x / n. */
export class LCGPointSet extends CycleBasedPointSet {
  private readonly a: number;

  /** The modulus `n` and a multiplier `a` that has no factor in common with it. */
  constructor(n: number, a: number);
  /** The same with n = b^e + c. */
  constructor(b: number, e: number, c: number, a: number);
  constructor(...args: number[]) {
    super();
    const n = args.length <= 2 ? checkInteger('n', args[0], 1, INFINITE - 1) : modulusOf(args);
    this.a = checkInteger('a', args[args.length <= 2 ? 1 : 3], Number.MIN_SAFE_INTEGER);
    const multiplier = residue(this.a, n);
    if (greatestCommonDivisor(n, multiplier) !== 1) throw outOfRange('a', `coprime to the modulus ${n}`, this.a);
    checkMemory(n * (8 * FIELDS + 9), `Storing the cycles of ${n} points`, 'use a KorobovLattice, which stores none');
    this.reservePoints(n);
    const seen = new Uint8Array(n);
    const cycle = new Float64Array(n);
    for (let least = 0; least < n; least++) {
      let length = 0;
      for (let x = least; !seen[x]; x = multiplyModulo(x, multiplier, n)) {
        seen[x] = 1;
        cycle[length++] = x / n;
      }
      if (length > 0) this.addCycle(cycle.subarray(0, length));
    }
  }

  /** The multiplier. */
  geta(): number {
    return this.a;
  }

  /** {@inheritDoc PointSet.toString} */
  override toString(): string {
    return `LCGPointSet\nModulus: ${this.numPoints}\nMultiplier: ${this.a}\n${super.toString()}`;
  }
}
