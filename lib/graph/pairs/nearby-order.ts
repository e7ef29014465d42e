// An order for the nodes of a strong component that is deep and wide, such as a road map, in which adjacent columns lie
// close together. A depth-first search wanders all over such a component. In this order the nodes within k hops fill
// whole cells and runs, and the walks into a block of columns reach each node at nearly the same length.
import { allocate } from '../../support/memory.js';
import type { Adjacency } from '../core/adjacency.js';
import { type Components, invert } from '../core/components.js';
import { ComponentWalks } from './component-walks.js';

const WHAT = 'Ordering the graph';
/** With shorter walks, or in a shallower component, the order saves less than it costs. */
const LEAST_DEPTH = 32;
/** The mean number of nodes at each distance. A thinner component is nearly a path, which is in order already. */
const LEAST_WIDTH = 16;
/** One cell. The order inside it changes nothing. */
const LARGEST_UNCUT_PART = 32;
/** Even cuts need fewer than 32 levels. This bounds the work where they keep coming out uneven. */
const MOST_LEVELS = 48;

/** Cuts a connected set of nodes in two, again and again. It takes no notice of the directions of the edges. */
class Cutter {
  readonly #sides: readonly Adjacency[];
  /** By node: whether the search in hand has yet to visit it. */
  readonly #isOpen: Uint8Array;
  readonly #fromFirst: Int32Array;
  readonly #fromLast: Int32Array;
  readonly #queue: Uint32Array;
  readonly #ends: Uint32Array;

  constructor(adjacency: Adjacency, reversed: Adjacency) {
    const nodeCount = adjacency.offsets.length - 1;
    this.#sides = reversed === adjacency ? [adjacency] : [adjacency, reversed];
    this.#isOpen = allocate(Uint8Array, nodeCount, WHAT);
    this.#fromFirst = allocate(Int32Array, nodeCount, WHAT);
    this.#fromLast = allocate(Int32Array, nodeCount, WHAT);
    this.#queue = allocate(Uint32Array, nodeCount, WHAT);
    this.#ends = allocate(Uint32Array, 2 * nodeCount, WHAT);
  }

  /** Reorders the nodes of a component in place. */
  reorder(nodes: Uint32Array): void {
    this.#cut(nodes, this.#search(nodes, nodes[0], this.#fromFirst), MOST_LEVELS);
  }

  /**
   * Sorts the nodes by how much nearer they are to `first` than to the node that is farthest from it, and cuts near the
   * middle. A shortest path to either end never crosses the cut, so both halves are connected.
   */
  #cut(nodes: Uint32Array, first: number, levelsLeft: number): void {
    if (nodes.length <= LARGEST_UNCUT_PART || levelsLeft === 0) return;
    const [fromFirst, fromLast, queue] = [this.#fromFirst, this.#fromLast, this.#queue];
    const last = this.#search(nodes, first, fromFirst);
    this.#search(nodes, last, fromLast);
    const depth = fromFirst[last];
    const ends = this.#ends.fill(0, 0, 2 * depth + 1);
    for (let i = 0; i < nodes.length; i++) ends[depth + fromFirst[queue[i]] - fromLast[queue[i]]]++;
    let middle = ends[0];
    for (let key = 1; key <= 2 * depth; key++) {
      ends[key] += ends[key - 1];
      if (Math.abs(2 * ends[key] - nodes.length) < Math.abs(2 * middle - nodes.length)) middle = ends[key];
    }
    for (let i = 0; i < nodes.length; i++) nodes[--ends[depth + fromFirst[queue[i]] - fromLast[queue[i]]]] = queue[i];
    // The second half begins at the cut, so that it follows on from the first.
    this.#cut(nodes.subarray(0, middle), first, levelsLeft - 1);
    this.#cut(nodes.subarray(middle), nodes[middle], levelsLeft - 1);
  }

  /** A breadth-first search among `nodes`, which it leaves in the queue. Returns the farthest. */
  #search(nodes: Uint32Array, start: number, distances: Int32Array): number {
    const [isOpen, queue, sides] = [this.#isOpen, this.#queue, this.#sides];
    for (let i = 0; i < nodes.length; i++) isOpen[nodes[i]] = 1;
    isOpen[start] = distances[start] = 0;
    queue[0] = start;
    for (let head = 0, tail = 1; head < tail; head++) {
      const node = queue[head];
      for (let side = 0; side < sides.length; side++) {
        const { offsets, targets } = sides[side];
        for (let edge = offsets[node], end = offsets[node + 1]; edge < end; edge++) {
          const next = targets[edge];
          if (isOpen[next] === 0) continue;
          isOpen[next] = 0;
          distances[next] = distances[node] + 1;
          queue[tail++] = next;
        }
      }
    }
    return queue[nodes.length - 1];
  }
}

/** Sorts the nodes by their distance modulo the period, and keeps their order otherwise. */
function groupByPhase(nodes: Uint32Array, distances: Uint32Array, period: number): void {
  const ends = new Uint32Array(period);
  for (const node of nodes) ends[distances[node] % period]++;
  for (let phase = 1; phase < period; phase++) ends[phase] += ends[phase - 1];
  for (const node of nodes.toReversed()) nodes[--ends[distances[node] % period]] = node;
}

export type NodeOrder = Pick<Components, 'members' | 'placeOf'>;

/** The order of the components, and inside the deep and wide ones an order that suits these walks. */
export function orderForWalks(adjacency: Adjacency, components: Components, k: bigint, isExact: boolean): NodeOrder {
  const { count, starts } = components;
  if (k < LEAST_DEPTH) return components;
  const walks = new ComponentWalks(adjacency, components);
  let cutter: Cutter | undefined;
  let { members } = components;
  for (let component = 0; component < count; component++) {
    const size = starts[component + 1] - starts[component];
    if (size < LEAST_DEPTH * LEAST_WIDTH) continue;
    // This is the way to a root and the way from it, so about twice the depth.
    const across = walks.across(component, Infinity, size / LEAST_WIDTH);
    if (across < 2 * LEAST_DEPTH || across === Infinity) continue;
    // The graph keeps its components for other questions.
    if (!cutter) members = members.slice();
    cutter ??= new Cutter(adjacency, walks.reversed);
    const nodes = members.subarray(starts[component], starts[component + 1]);
    cutter.reorder(nodes);
    // The walks of one length end in one phase, such as the black squares of a grid.
    if (isExact) groupByPhase(nodes, walks.fromRoot, walks.loops(component, across).period);
  }
  walks.giveBack();
  if (!cutter) return components;
  return { members, placeOf: invert(members, allocate(Uint32Array, members.length, WHAT)) };
}
