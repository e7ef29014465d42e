import { checkStream, type RandomStream } from '../random/random-stream.js';
import { checkInteger, wrongType } from '../support/checks.js';
import { failure } from '../support/errors.js';
import { CachedPointSet } from './cached.js';
import { WORD_BITS } from './nets/bit-matrices.js';
import { DigitalNet } from './nets/digital-net.js';
import { checkPointSet, type PointSet, type PointSetRandomization } from './point-set.js';

/** What the built-in randomizations share: a stream, given now or later. */
export abstract class StreamRandomization implements PointSetRandomization {
  #stream: RandomStream | undefined;

  /** Draws from `stream`. Without one, call `setStream` before randomizing. */
  constructor(stream?: RandomStream) {
    if (stream !== undefined) this.#stream = checkStream('stream', stream);
  }

  abstract randomize(points: PointSet): void;

  setStream(stream: RandomStream): void {
    this.#stream = checkStream('stream', stream);
  }

  getStream(): RandomStream | undefined {
    return this.#stream;
  }
}

function streamOf(randomization: PointSetRandomization): RandomStream {
  const stream = randomization.getStream();
  if (stream) return stream;
  throw failure(
    'BITWALK_INVALID_STATE',
    'The randomization has no stream; pass one to its constructor or to setStream',
  );
}

function checkNet(points: PointSet): DigitalNet {
  if (points instanceof DigitalNet) return points;
  throw wrongType('the point set of a matrix scramble', 'a DigitalNet (RandomShift suits any set)', points);
}

/** Leaves the points as they are. */
export class EmptyRandomization extends StreamRandomization {
  randomize(points: PointSet): void {
    checkPointSet('points', points);
  }
}

/** A random shift: digital for a net, and modulo 1 for any other set. */
export class RandomShift extends StreamRandomization {
  randomize(points: PointSet): void {
    checkPointSet('points', points).addRandomShift(streamOf(this));
  }
}

/** A left matrix scramble of a digital net, then a digital shift. */
export class LMScrambleShift extends RandomShift {
  override randomize(points: PointSet): void {
    checkNet(points).leftMatrixScramble(streamOf(this));
    super.randomize(points);
  }
}

/** A striped matrix scramble of a digital net, then a digital shift. */
export class SMScrambleShift extends RandomShift {
  override randomize(points: PointSet): void {
    checkNet(points).stripedMatrixScramble(streamOf(this));
    super.randomize(points);
  }
}

/** Owen's nested uniform scramble. It overwrites a `CachedPointSet` of the whole of a `DigitalNetBase2`. */
export class NestedUniformScrambling extends StreamRandomization {
  /**
   * Tells a cache to hand over itself and not its parent.
   * @internal
   */
  readonly overwritesCache = true;
  private numBits = 0;

  /** Scrambles the first `numBits` digits, or with 0 all those of the net, up to 31. */
  constructor(stream?: RandomStream, numBits = 0) {
    super(stream);
    this.setNumBits(numBits);
  }

  /** Sets how many digits are scrambled. */
  setNumBits(numBits: number): void {
    this.numBits = checkInteger('numBits', numBits, 0, WORD_BITS);
  }

  randomize(points: PointSet): void {
    if (!(points instanceof CachedPointSet)) {
      throw wrongType('the point set of a nested uniform scramble', 'a new CachedPointSet(net)', points);
    }
    points.scrambleNested(streamOf(this), this.numBits);
  }
}
