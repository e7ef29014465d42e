// The cases of every process class, on the sources.
import * as api from '../../lib/entries/processes.js';
import { casesOf } from './cases.js';

export const CATALOGUE = casesOf(api);

export function seeded(seed = 1) {
  const stream = new api.MRG32k3a();
  stream.setSeed([seed, 22, 333, 4444, 55555, 666666]);
  return stream;
}

/** The process of an entry, on its times. */
export function started({ make, times }, stream = seeded()) {
  const process = make(stream);
  process.setObservationTimes(times);
  return process;
}
