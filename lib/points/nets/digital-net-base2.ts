import { checkHoldsFractions, checkStream, type NumberArray, type RandomStream } from '../../random/random-stream.js';
import { checkArrayLike, isArrayLike, type NoOptions, refuseOptions } from '../../support/checks.js';
import { failure } from '../../support/errors.js';
import type { PointSetIterator } from '../iterator.js';
import type { Block } from '../point-set.js';
import { BitMatrices } from './bit-matrices.js';
import { DigitalNet, EMPTY_SHAPE } from './digital-net.js';
import { NestedScramble } from './nested-scramble.js';
import { ReadAheadIterator } from './read-ahead.js';

/**
 * A digital net in base 2, with its matrices packed into words. Under a shift, each coordinate lies in the middle of
 * its cell of width 2^−w. The `Diag` and `FaurePermut` scrambles throw.
 */
export class DigitalNetBase2 extends DigitalNet {
  /** @internal */
  declare protected matrices: BitMatrices;

  /** An empty net. Points come from a subclass or from `readPointSet`. */
  constructor();
  /** @internal */
  constructor(matrices: BitMatrices, title: string);
  constructor(matrices = new BitMatrices(EMPTY_SHAPE), title = 'DigitalNetBase2') {
    super(matrices, title);
  }

  /** A new iterator at the first point, in Gray order. */
  override iterator(options?: NoOptions): PointSetIterator {
    refuseOptions(options);
    return this.#hasOwnCoordinates() ? super.iterator() : new ReadAheadIterator(this);
  }

  /**
   * Stores Owen's nested uniform scramble of the net in `output[i][j]`, in Gray order. It scrambles the first `numBits`
   * digits (with 0, all of them, up to 31), uses the current matrices and no shift, and leaves the net as it is.
   */
  nestedUniformScramble(stream: RandomStream, output: ArrayLike<NumberArray>, numBits = 0): void {
    checkArrayLike('output', output);
    let fits = output.length === this.numPoints;
    for (let i = 0; fits && i < output.length; i++) fits = isArrayLike(output[i]) && output[i].length === this.dim;
    if (!fits) {
      throw failure('BITWALK_SHAPE_MISMATCH', `output must have ${this.numPoints} rows of ${this.dim} numbers each`);
    }
    for (let i = 0; i < output.length; i++) checkHoldsFractions('each row of output', output[i]);
    this.nestedScramble(stream, numBits).writeRows(output);
  }

  /** Prints the first `count` current matrices to the console, each column as one integer of w bits. */
  printGeneratorMatricesTrans(count: number): void {
    console.log(this.formatColumns(count, 'dim'));
  }

  /** @internal */
  nestedScramble(stream: RandomStream, numBits: number): NestedScramble {
    return new NestedScramble(this.matrices, checkStream('stream', stream), numBits);
  }

  /** @internal */
  override fillBlock(out: Float64Array, block: Block): void {
    if (this.#hasOwnCoordinates()) super.fillBlock(out, block);
    else this.matrices.fillBlock(out, block, this.shiftState.first(block.fromDim + block.dims));
  }

  /** A subclass with its own `getCoordinate` must be asked for each. */
  #hasOwnCoordinates(): boolean {
    return this.getCoordinate !== DigitalNet.prototype.getCoordinate;
  }
}
