import { checkStream, type RandomStream } from '../random/random-stream.js';
import { checkInteger, type NoOptions, refuseOptions, wrongType } from '../support/checks.js';
import { failure } from '../support/errors.js';
import { CachedPointSet } from './cached.js';
import { refreshAround, setsWithin, sourcesOf } from './inner-sets.js';
import { WORD_BITS } from './nets/bit-matrices.js';
import { DigitalNet } from './nets/digital-net.js';
import { checkPointSet, type PointSet, type PointSetRandomization } from './point-set.js';

/** What the built-in randomizations share: a stream, given now or later. */
export abstract class StreamRandomization implements PointSetRandomization {
  #stream: RandomStream | undefined;

  /** Draws from `stream`. Without one, call `setStream` before randomizing. */
  constructor(stream?: RandomStream, options?: NoOptions) {
    refuseOptions(options);
    if (stream !== undefined) this.#stream = checkStream('stream', stream);
  }

  /** {@inheritDoc PointSetRandomization.randomize} */
  abstract randomize(points: PointSet): void;

  /** {@inheritDoc PointSetRandomization.setStream} */
  setStream(stream: RandomStream): void {
    this.#stream = checkStream('stream', stream);
  }

  /** {@inheritDoc PointSetRandomization.getStream} */
  getStream(): RandomStream | undefined {
    return this.#stream;
  }
}

export function streamOf(randomization: PointSetRandomization): RandomStream {
  const stream = randomization.getStream();
  if (stream) return stream;
  throw failure(
    'BITWALK_INVALID_STATE',
    'The randomization has no stream; pass one to its constructor or to setStream',
  );
}

/** Scrambles each of `sources`, which are the sets inside `points` that a randomization applies to. */
function scrambleEach<Source extends PointSet>(
  points: PointSet,
  sources: Source[],
  scramble: (source: Source) => void,
): void {
  if (new Set(sources).size < sources.length) {
    const remedy = 'make a set for each part, or use RandomShift';
    throw failure('BITWALK_UNSUPPORTED', `Parts that share a set cannot be scrambled independently; ${remedy}`);
  }
  sources.forEach(scramble);
  refreshAround(points, sources);
}

function scrambleAndShift(
  points: PointSet,
  scramble: 'leftMatrixScramble' | 'stripedMatrixScramble',
  stream: RandomStream,
): void {
  const nets = sourcesOf(checkPointSet('points', points), (set) => set instanceof DigitalNet).map((set) => {
    if (set instanceof DigitalNet) return set;
    throw wrongType(
      'the point set of a matrix scramble',
      'a DigitalNet, or made from one (RandomShift suits any set)',
      set,
    );
  });
  scrambleEach(points, nets, (net) =>
    net.keepingMatricesOnFailure(() => {
      net[scramble](stream);
      net.addRandomShift(stream);
    }),
  );
}

function isInnermostCache(points: PointSet): boolean {
  return setsWithin(points).find((set) => set instanceof CachedPointSet) === points;
}

/** Leaves the points as they are. */
export class EmptyRandomization extends StreamRandomization {
  /**
   * Tells an estimate not to shuffle either.
   * @internal
   */
  readonly leavesPointsAlone = true;

  /** Does nothing. */
  randomize(points: PointSet): void {
    checkPointSet('points', points);
  }
}

/** A random shift: digital for a net, and modulo 1 for any other set. */
export class RandomShift extends StreamRandomization {
  /** Replaces the shift of `points`. */
  randomize(points: PointSet): void {
    checkPointSet('points', points).addRandomShift(streamOf(this));
  }
}

/** A left matrix scramble of a digital net, then a digital shift. */
export class LMScrambleShift extends RandomShift {
  /** Replaces the scramble and the shift of each net in `points`. A net whose draws fail stays as it was. */
  override randomize(points: PointSet): void {
    scrambleAndShift(points, 'leftMatrixScramble', streamOf(this));
  }
}

/** A striped matrix scramble of a digital net, then a digital shift. */
export class SMScrambleShift extends RandomShift {
  /** Replaces the scramble and the shift of each net in `points`. A net whose draws fail stays as it was. */
  override randomize(points: PointSet): void {
    scrambleAndShift(points, 'stripedMatrixScramble', streamOf(this));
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
  constructor(stream?: RandomStream, numBits = 0, options?: NoOptions) {
    refuseOptions(options);
    super(stream);
    this.setNumBits(numBits);
  }

  /** Sets how many digits are scrambled. */
  setNumBits(numBits: number): void {
    this.numBits = checkInteger('numBits', numBits, 0, WORD_BITS);
  }

  /** Overwrites a cache, or the caches that a set is made from, with a new scramble of its parent. */
  randomize(points: PointSet): void {
    const caches = sourcesOf(checkPointSet('points', points), isInnermostCache).map((set) => {
      if (set instanceof CachedPointSet) return set;
      throw wrongType('the point set of a nested uniform scramble', 'a new CachedPointSet(net)', set);
    });
    scrambleEach(points, caches, (cache) => cache.scrambleNested(streamOf(this), this.numBits));
  }
}
