// Tells whether k is so large that the periods of the components decide `exactWalks(k)`, and finds them. It can say no
// where yes would be true, which costs time and nothing else.
import { allocate } from '../../support/memory.js';
import type { Adjacency } from '../core/adjacency.js';
import type { Components } from '../core/components.js';
import { ComponentWalks } from './component-walks.js';
import { heaviestPaths } from './heaviest-paths.js';

const WHAT = 'Measuring the graph';

/**
 * The period of a component is the greatest common divisor of the lengths of its cycles. With a period of p, its nodes
 * fall into the phases 0 to p − 1, and each edge inside it leads from one phase to the next, or from the last to 0.
 */
export interface Periods {
  /** By component. It is 0 for one with no cycle. */
  readonly periodOf: Uint32Array;
  /** By node. */
  readonly phaseOf: Uint32Array;
  /** They decide every k from this on. */
  readonly leastDecided: number;
}

/**
 * The periods, if k is large enough for them to decide `exactWalks(k)`. That is so when every walk of k edges meets a
 * cycle, and any walk whose length equals k modulo the periods that it meets can be padded to k edges with their loops.
 */
export function periodsIfDecisive(adjacency: Adjacency, components: Components, k: bigint): Periods | undefined {
  const { count, starts, members } = components;
  const periodOf = allocate(Uint32Array, count, WHAT);
  const phaseOf = allocate(Uint32Array, members.length, WHAT);
  // The powers of any n × n Boolean matrix repeat from the exponent (n − 1)² + 1 on.
  const limit = k > BigInt(members.length) ** 2n ? Infinity : Math.min(Number(k), Number.MAX_SAFE_INTEGER) - 1;
  let [largest, secondLargest] = [1, 1];
  const walks = new ComponentWalks(adjacency, components);
  const weigh = (component: number, weightAfter: number): number => {
    // The loops need up to about as many edges again as the way across.
    const across = walks.across(component, (limit - weightAfter) / 4, limit);
    if (across === Infinity) return across;
    const { period, allFrom } = walks.loops(component, across);
    periodOf[component] = period;
    if (period !== largest) secondLargest = Math.max(secondLargest, Math.min(period, largest));
    largest = Math.max(largest, period);
    for (let place = starts[component]; period > 1 && place < starts[component + 1]; place++) {
      phaseOf[members[place]] = walks.fromRoot[members[place]] % period;
    }
    return across + allFrom;
  };
  const onSelfLoop = (component: number): void => void (periodOf[component] = 1);
  const heaviestFrom = heaviestPaths(adjacency, components, limit, { weigh, onSelfLoop });
  walks.giveBack();
  if (!heaviestFrom) return undefined;
  // Sums of several periods make every multiple of their common divisor from this on (Schur's bound).
  const mixing = (largest - 1) * (secondLargest - 1);
  const longest = heaviestFrom.reduce((most, weight) => Math.max(most, weight), 0) + mixing;
  return longest <= limit ? { periodOf, phaseOf, leastDecided: longest + 1 } : undefined;
}
