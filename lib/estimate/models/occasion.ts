// A module is loaded once in a thread, and nothing tells which files or variables it read. So an estimate never takes
// threads that were started before it was asked for. Calls that are made together do share theirs.
import type { Occasion } from './types.js';

let occasionsSoFar = 0;
let present: Occasion | undefined;

export function presentOccasion(env: Occasion['env']): Occasion {
  if (present && JSON.stringify(present.env) === JSON.stringify(env)) return present;
  void Promise.resolve().then(() => (present = undefined));
  return (present = { id: occasionsSoFar++, env });
}
