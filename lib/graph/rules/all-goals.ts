// Which of many goals a rule holds for, each by itself.
import { allocate } from '../../support/memory.js';
import { filtered } from '../../support/typed-lists.js';
import { EdgeBuffer } from '../core/edge-buffer.js';
import { IndexList } from '../core/index-list.js';
import { SEARCHING } from '../patterns/layers.js';
import type { View } from '../patterns/view.js';
import { IndexSet } from '../sets/index-set.js';
import { placeOf } from '../sets/node-order.js';
import { Circuit } from './circuit.js';
import { AND, BUT_NOT, type Formula } from './formulas.js';

/** The nodes at which a match ends that passes an `and`, or that a `but not` subtracts. Only those can be denied. */
function doubtfulGoals(circuit: Circuit, limit: number): IndexSet {
  const { offsets, targets } = circuit.wires;
  const isDoubtful = allocate(Uint8Array, circuit.items.size, SEARCHING);
  const [queue, goals] = [new IndexList(SEARCHING), new IndexList(SEARCHING)];
  const doubt = (item: number): void => {
    if (isDoubtful[item] === 0) queue.push(item);
    isDoubtful[item] = 1;
  };
  for (let item = 0; item < isDoubtful.length; item++) {
    const { operator } = circuit.formulaOf(item);
    if (operator === AND) doubt(item);
    else if (operator === BUT_NOT) doubt(circuit.sideOf(item, 1));
  }
  for (let at = 0; at < queue.length; at++) {
    const item = queue.items[at];
    if (circuit.formulaOf(item).state?.isAccepting) goals.push(circuit.nodeOf(item));
    for (let wire = offsets[item]; wire < offsets[item + 1]; wire++) doubt(targets[wire]);
  }
  return IndexSet.of(goals.view(), limit);
}

/** Of `candidates`, which the rule would hold for if its gates were their first sides, those for which it does. */
export function grantedGoals(
  formulas: readonly Formula[],
  view: View,
  starts: Iterable<number>,
  candidates: Uint32Array,
): Uint32Array {
  const limit = view.graph.space.indexLimit;
  const circuit = new Circuit(formulas, view, starts, true);
  const doubtful = doubtfulGoals(circuit, limit).intersection(IndexSet.of(candidates, limit)).toArray();
  const leaves = new EdgeBuffer();
  for (let item = 0; item < circuit.items.size; item++) {
    if (!circuit.formulaOf(item).state?.isAccepting) continue;
    const goal = placeOf(doubtful, 0, doubtful.length, circuit.nodeOf(item));
    if (doubtful[goal] === circuit.nodeOf(item)) leaves.add(goal, item);
  }
  const { offsets, targets } = leaves.toAdjacency(circuit.items.size);
  const denied = new IndexList(SEARCHING);
  for (let first = 0; first < doubtful.length; first += 32) {
    const end = Math.min(first + 32, doubtful.length);
    for (let goal = first; goal < end; goal++) {
      for (let at = offsets[goal]; at < offsets[goal + 1]; at++) circuit.set(targets[at], 1 << goal);
    }
    const granted = circuit.settle();
    for (let goal = first; goal < end; goal++) if ((granted & (1 << goal)) === 0) denied.push(doubtful[goal]);
    circuit.reset();
  }
  const deniedSet = IndexSet.of(denied.view(), limit);
  return filtered(candidates, (goal) => !deniedSet.has(goal));
}
