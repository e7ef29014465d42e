// The nearest nodes that several nodes all reach.
//
// Each of the given nodes has a colour, which flows along the edges. The strong components take their turns in
// topological order, so each has all its colours when its turn comes. One with every colour is common, and what lies
// past it is marked as not nearest. The search ends when only such components are waiting, so two branches of a long
// history cost the commits since they parted.
import { allocate } from '../../support/memory.js';
import { filtered } from '../../support/typed-lists.js';
import type { Adjacency } from '../core/adjacency.js';
import type { Components } from '../core/components.js';
import { IndexList } from '../core/index-list.js';
import { MaxHeap } from '../core/max-heap.js';

/** With the bit below, these fill the small integers that V8 stores without boxing. */
const COLOURS = 29;
const PAST_COMMON = 1 << COLOURS;
/** With a given node for every so many components, one sweep over the graph costs less than the rounds that it saves. */
const COMPONENTS_A_SWEEP = 1000;

export interface Flow {
  edges: Adjacency;
  components: Components;
  /** Whether `edges` are the reversed ones, which lead to later components. */
  reversed: boolean;
  /** A zeroed word for each component. It is left so. */
  colours: Uint32Array;
}

/** The nearest components that something in every group of components reaches. */
function nearestToGroups({ edges, components, reversed, colours }: Flow, groups: readonly Uint32Array[]): Uint32Array {
  const { offsets, targets } = edges;
  const { componentOf, starts, members } = components;
  /** From a component to its turn, the greatest first, and back. */
  const turnOf = (number: number): number => (reversed ? components.count - 1 - number : number);
  const everyColour = (1 << groups.length) - 1;
  const waiting = new MaxHeap('Searching the graph');
  /** The waiting components that may still be, or lead to, a nearest one. */
  let hopeful = 0;
  const paint = (component: number, colour: number): void => {
    const old = colours[component];
    if (old === 0) {
      waiting.push(turnOf(component));
      hopeful++;
    }
    if ((colour & ~old & PAST_COMMON) !== 0) hopeful--;
    colours[component] = old | colour;
  };
  groups.forEach((group, i) => group.forEach((component) => paint(component, 1 << i)));

  const nearest = new IndexList('Searching the graph');
  while (hopeful > 0) {
    const component = turnOf(waiting.pop());
    let colour = colours[component];
    colours[component] = 0;
    if ((colour & PAST_COMMON) === 0) hopeful--;
    if (colour === everyColour) {
      nearest.push(component);
      colour |= PAST_COMMON;
    }
    for (let place = starts[component]; place < starts[component + 1]; place++) {
      for (let edge = offsets[members[place]], end = offsets[members[place] + 1]; edge < end; edge++) {
        const next = componentOf[targets[edge]];
        if (next !== component) paint(next, colour);
      }
    }
  }
  for (const turn of waiting.list.view()) colours[turnOf(turn)] = 0;
  return nearest.view();
}

/**
 * What is common to some components is what their nearest ones reach, so those can share a colour in the next round.
 * Components with close numbers mostly lie close together, so each round over sorted ones crosses the graph about once.
 */
function nearestToRange(flow: Flow, given: Uint32Array): Uint32Array {
  if (given.length === 1) return given;
  const groups: Uint32Array[] = [];
  for (let at = 0, length = Math.ceil(given.length / COLOURS); at < given.length; at += length) {
    groups.push(nearestToRange(flow, given.subarray(at, at + length)));
    if (groups[groups.length - 1].length === 0) return new Uint32Array(0);
  }
  return nearestToGroups(flow, groups);
}

/** Leaves out each component that reaches another of them, since it then reaches all that the other does. */
function withoutRedundant({ edges, components, reversed }: Flow, given: Uint32Array): Uint32Array {
  const { offsets, targets } = edges;
  const { count, componentOf, members } = components;
  const [isGiven, reachesGiven] = [0, 1].map(() => allocate(Uint8Array, count, 'Searching the graph'));
  for (const component of given) isGiven[component] = 1;
  for (let turn = 0; turn < members.length; turn++) {
    const node = members[reversed ? members.length - 1 - turn : turn];
    const own = componentOf[node];
    for (let edge = offsets[node]; edge < offsets[node + 1] && reachesGiven[own] === 0; edge++) {
      const next = componentOf[targets[edge]];
      if (next !== own) reachesGiven[own] = isGiven[next] | reachesGiven[next];
    }
  }
  return filtered(given, (component, i) => reachesGiven[component] === 0 && component !== given[i - 1]);
}

/** The nodes, ascending, that all of `nodes` reach or are, and that no such node outside their component reaches. */
export function nearestCommon(flow: Flow, nodes: Uint32Array): Uint32Array {
  const { componentOf, starts, members } = flow.components;
  const all = nodes.map((node) => componentOf[node]).sort();
  const isSweepWorthIt = all.length > COLOURS && all.length * COMPONENTS_A_SWEEP >= flow.components.count;
  const given = isSweepWorthIt ? withoutRedundant(flow, all) : all;
  const nearest = given.length > 0 ? nearestToRange(flow, given) : given;
  const found = new Uint32Array(nearest.reduce((sum, component) => sum + starts[component + 1] - starts[component], 0));
  let at = 0;
  for (const component of nearest) {
    for (let place = starts[component]; place < starts[component + 1]; place++) found[at++] = members[place];
  }
  return found.sort();
}
