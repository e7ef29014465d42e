// The random numbers of one path, drawn in bulk into an array that is used again and again.
import { drawUniforms, NormalGen, type RandomVariateGen } from '../random/generators.js';
import { checkStream, isRandomStream, type RandomStream } from '../random/random-stream.js';
import { wrongType } from '../support/checks.js';
import { allocate } from '../support/memory.js';

/** Whatever keeps a stream: a generator, or just a slot. */
export type StreamHolder = Pick<RandomVariateGen, 'getStream' | 'setStream'>;

class StreamSlot implements StreamHolder {
  constructor(private stream: RandomStream) {}

  getStream(): RandomStream {
    return this.stream;
  }

  setStream(stream: RandomStream): void {
    this.stream = stream;
  }
}

/** Uniforms from a stream. */
export class Noise {
  values = new Float64Array(0);

  constructor(public source: StreamHolder) {}

  static of(name: string, stream: unknown): Noise {
    return new Noise(new StreamSlot(checkStream(name, stream)));
  }

  resize(length: number): void {
    if (length !== this.values.length) this.values = allocate(Float64Array, length, 'The random numbers of a path');
  }

  /** Stores fresh numbers in `out[from…to − 1]`. */
  draw(out: Float64Array, from: number, to: number): void {
    drawUniforms(this.source.getStream(), out, from, to);
  }

  /** Takes the numbers that a stream of these uniforms would give. */
  load(uniforms: Float64Array): void {
    this.values.set(uniforms);
  }
}

/** Normals from a generator. */
export class NormalNoise extends Noise {
  declare source: NormalGen;

  static override of(name: string, given: unknown): NormalNoise {
    if (given instanceof NormalGen) return new NormalNoise(given);
    if (isRandomStream(given)) return new NormalNoise(new NormalGen(given));
    throw wrongType(name, 'a RandomStream or a NormalGen', given);
  }

  override draw(out: Float64Array, from: number, to: number): void {
    this.source.fill(out, from, to);
  }

  override load(uniforms: Float64Array): void {
    super.load(uniforms);
    this.source.invert(this.values, 0, this.values.length);
  }
}

/** Draws uniforms in rounds, where each round takes one from each of some streams, which may be one object. */
export class Rounds {
  private dealt = new Float64Array(0);

  /** Fills the first `count` values of every noise with uniforms. */
  draw(noises: readonly Noise[], count: number): void {
    const width = noises.length;
    let sharedPairs = 0;
    for (let i = 0; i < width; i++) {
      for (let k = 0; k < i; k++) sharedPairs += Number(noises[i].source.getStream() === noises[k].source.getStream());
    }
    if (sharedPairs === 0) {
      for (let i = 0; i < width; i++) drawUniforms(noises[i].source.getStream(), noises[i].values, 0, count);
    } else if (2 * sharedPairs === width * (width - 1)) {
      if (this.dealt.length !== width * count)
        this.dealt = allocate(Float64Array, width * count, 'Uniforms for a path');
      drawUniforms(noises[0].source.getStream(), this.dealt, 0, width * count);
      for (let i = 0; i < width; i++) takeEvery(this.dealt, i, width, noises[i].values);
    } else {
      for (let k = 0; k < count; k++) {
        for (let i = 0; i < width; i++) drawUniforms(noises[i].source.getStream(), noises[i].values, k, k + 1);
      }
    }
  }
}

/** Fills `out` with the entries `first`, `first + stride`, … of `values`. */
export function takeEvery(values: Float64Array, first: number, stride: number, out: Float64Array): void {
  for (let k = 0; k < out.length; k++) out[k] = values[first + k * stride];
}
