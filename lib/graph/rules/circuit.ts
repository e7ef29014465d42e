// A rule unfolded over the graph from some starts: an item for each formula at each node where it matters, wired to the
// items that it depends on. Truth then flows from the leaves to the starts. Nothing is true without a cause, so a cycle
// grants nothing by itself, and an item is looked at only once what it subtracts is settled. Each value has 32 bits, so
// one flow can answer for 32 goals.
import { allocate } from '../../support/memory.js';
import { type Adjacency, reverseAdjacency } from '../core/adjacency.js';
import { type Components, findComponents } from '../core/components.js';
import { IndexList } from '../core/index-list.js';
import { MaxHeap } from '../core/max-heap.js';
import { SEARCHING } from '../patterns/layers.js';
import { PairTable } from '../patterns/pair-table.js';
import { FORWARD } from '../patterns/plan.js';
import { isAlong, type View } from '../patterns/view.js';
import { AND, ANY, type Formula } from './formulas.js';

/** In place of an edge: a wire between two items at the same node. */
export const NO_EDGE = 2 ** 32 - 1;

export class Circuit {
  /** The first are the rule at each start. */
  readonly items = new PairTable();
  readonly startCount: number;
  /** For each item, those that it depends on. */
  readonly wires: Adjacency;
  /** For each wire, `NO_EDGE` or twice the kind of its edge, plus 1 if it goes along that edge. */
  readonly edges: Uint32Array;
  readonly values: Int32Array;
  /** For each true item that any of its wires makes so: the item that first did, or itself if it was set. */
  readonly causes: Uint32Array;
  private readonly inputs: Int32Array;
  private readonly dependents: Adjacency;
  private readonly order: Components;
  private readonly waiting = new MaxHeap(SEARCHING);
  private readonly touched = new IndexList(SEARCHING);

  /** With `followsPlainMoves`, the leaves are where matches end. Otherwise they are where only plain moves are left. */
  constructor(
    private readonly formulas: readonly Formula[],
    view: View,
    starts: Iterable<number>,
    followsPlainMoves: boolean,
  ) {
    const { items } = this;
    const [offsets, targets, edges, neighbours] = Array.from({ length: 4 }, () => new IndexList(SEARCHING));
    for (const start of starts) if (!view.blocks(start)) items.add(start, 0);
    this.startCount = items.size;
    for (let item = 0; item < items.size; item++) {
      const node = this.nodeOf(item);
      const { parts, moves, state } = this.formulaOf(item);
      offsets.push(targets.length);
      for (const part of parts) {
        targets.push(items.add(node, part));
        edges.push(NO_EDGE);
      }
      for (const { step, to } of followsPlainMoves && state ? state.moves : moves) {
        neighbours.length = 0;
        view.addNeighbours(step, FORWARD, node, neighbours);
        for (let at = 0; at < neighbours.length; at += 2) {
          targets.push(items.add(neighbours.items[at], to));
          edges.push(2 * neighbours.items[at + 1] + Number(isAlong(step, FORWARD)));
        }
      }
    }
    offsets.push(targets.length);
    this.wires = { offsets: offsets.view(), targets: targets.view() };
    this.edges = edges.view();
    this.dependents = reverseAdjacency(this.wires);
    this.order = findComponents(this.wires);
    this.values = allocate(Int32Array, items.size, SEARCHING);
    this.inputs = allocate(Int32Array, items.size, SEARCHING);
    this.causes = allocate(Uint32Array, items.size, SEARCHING);
  }

  nodeOf(item: number): number {
    return this.items.nodes.items[item];
  }

  formulaOf(item: number): Formula {
    return this.formulas[this.items.states.items[item]];
  }

  /** A gate's first or second side. */
  sideOf(item: number, side: 0 | 1): number {
    return this.wires.targets[this.wires.offsets[item] + side];
  }

  /** Makes bits true at an item that is no gate. */
  set(item: number, bits: number, cause = item): void {
    const old = this.inputs[item];
    if ((bits & ~old) === 0) return;
    if (old === 0) this.causes[item] = cause;
    this.inputs[item] = old | bits;
    this.wake(item);
  }

  /** Lets what was set flow, and gives the bits that reach any start. */
  settle(): number {
    const { values, waiting, dependents } = this;
    const { members } = this.order;
    let atStarts = 0;
    while (waiting.list.length > 0) {
      const item = members[members.length - 1 - waiting.pop()];
      const value = this.valueOf(item);
      if (value === values[item]) continue;
      if (values[item] === 0) this.touched.push(item);
      values[item] = value;
      if (item < this.startCount) atStarts |= value;
      for (let at = dependents.offsets[item]; at < dependents.offsets[item + 1]; at++) {
        const dependent = dependents.targets[at];
        if (this.formulaOf(dependent).operator === ANY) this.set(dependent, value, item);
        else this.wake(dependent);
      }
    }
    return atStarts;
  }

  /** Makes every item false again. */
  reset(): void {
    const { items, length } = this.touched;
    for (let at = 0; at < length; at++) this.values[items[at]] = this.inputs[items[at]] = 0;
    this.touched.length = 0;
  }

  private valueOf(item: number): number {
    const { operator } = this.formulaOf(item);
    if (operator === ANY) return this.inputs[item];
    const second = this.values[this.sideOf(item, 1)];
    return this.values[this.sideOf(item, 0)] & (operator === AND ? second : ~second);
  }

  /** Items take their turns in the order of their strong components, in which what they depend on comes first. */
  private wake(item: number): void {
    this.waiting.push(this.values.length - 1 - this.order.placeOf[item]);
  }
}
