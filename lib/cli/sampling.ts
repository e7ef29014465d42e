// What `bitwalk points` and `bitwalk simulate` share.
import { MRG32k3a } from '../random/mrg32k3a.js';

/**
 * Stream number `seed` of the generator, counted from 0. A state made of the number itself would not do: the outputs
 * of such states are multiples of each other, modulo 1.
 */
export function streamOfSeed(seed = 0): MRG32k3a {
  const stream = new MRG32k3a();
  stream.restartAsStream(seed);
  return stream;
}

/** Runs `make`. Where its error says that a parameter must be something, it names the flag that set it instead. */
export function namingFlags<T>(flags: Readonly<Record<string, string>>, make: () => T): T {
  try {
    return make();
  } catch (error) {
    if (error instanceof Error) {
      const parameter = new RegExp(`\\b(?:${Object.keys(flags).join('|')})\\b(?=.* must )`);
      error.message = error.message.replace(parameter, (name) => flags[name]);
    }
    throw error;
  }
}
