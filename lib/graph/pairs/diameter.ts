// Tells whether k hops reach all that any number of hops do, at the cost of a few searches. It can say no where yes would
// be true, which costs time and nothing else.
//
// The first bound is the longest path of components. In a commit history, merges make the shortest paths many times
// shorter than that. So it then takes landmarks: a node that reaches a landmark gets to all that lies behind it by way of
// it, and needs the longest path only for the rest.
import { allocate } from '../../support/memory.js';
import { type Adjacency, reverseAdjacency } from '../core/adjacency.js';
import type { Components } from '../core/components.js';
import { ComponentWalks } from './component-walks.js';
import { heaviestPaths } from './heaviest-paths.js';

const WHAT = 'Measuring the graph';
const UNREACHED = 2 ** 32 - 1;
/** A landmark costs about as much as one hop of all the walks does, so a failure wastes an eighth of the work at most. */
const HOPS_A_LANDMARK = 8;
/** Past a few hundred hops, the walks grow by doubling, whose whole cost is about that of this many landmarks. */
const MOST_LANDMARKS = 256;

/** A breadth-first search of the whole graph. Returns the greatest distance. */
function search({ offsets, targets }: Adjacency, start: number, distances: Uint32Array, queue: Uint32Array): number {
  distances.fill(UNREACHED);
  distances[start] = 0;
  queue[0] = start;
  let tail = 1;
  for (let head = 0; head < tail; head++) {
    const node = queue[head];
    for (let edge = offsets[node], end = offsets[node + 1]; edge < end; edge++) {
      if (distances[targets[edge]] !== UNREACHED) continue;
      distances[targets[edge]] = distances[node] + 1;
      queue[tail++] = targets[edge];
    }
  }
  return distances[queue[tail - 1]];
}

function indexOfLargest(values: Float64Array): number {
  let largest = 0;
  for (let i = 1; i < values.length; i++) if (values[i] > values[largest]) largest = i;
  return largest;
}

/** Follows the heaviest path from a component for a weight of about `weight`, and returns a node there. */
function nodeAlongPath(
  { offsets, targets }: Adjacency,
  { componentOf, starts, members }: Components,
  heaviestFrom: Float64Array,
  first: number,
  weight: number,
): number {
  for (let component = first; ;) {
    let next = -1;
    for (let place = starts[component]; place < starts[component + 1]; place++) {
      for (let edge = offsets[members[place]]; edge < offsets[members[place] + 1]; edge++) {
        const other = componentOf[targets[edge]];
        if (other !== component && (next < 0 || heaviestFrom[other] > heaviestFrom[next])) next = other;
      }
    }
    if (next < 0 || heaviestFrom[first] - heaviestFrom[next] > weight) return members[starts[component]];
    component = next;
  }
}

/** Whether landmarks bring the bound of every component down to `hops`. `insideOf` bounds the paths inside each. */
function landmarksProve(
  adjacency: Adjacency,
  components: Components,
  { heaviestFrom, insideOf }: { heaviestFrom: Float64Array; insideOf: Uint32Array },
  hops: number,
  mostLandmarks: number,
): boolean {
  const { count, starts, members } = components;
  const bounds = heaviestFrom.slice();
  const [distances, queue] = [0, 1].map(() => allocate(Uint32Array, members.length, WHAT));
  let reversed: Adjacency | undefined;
  for (let used = 0, worst = indexOfLargest(bounds); bounds[worst] > hops; used++, worst = indexOfLargest(bounds)) {
    if (used >= mostLandmarks) return false;
    // One landmark serves the nodes of about `hops` levels above it. Half as far leaves room for paths that go round it.
    const landmark = nodeAlongPath(adjacency, components, heaviestFrom, worst, hops / 2);
    const behind = search(adjacency, landmark, distances, queue);
    if (behind > hops) return false;
    const elsewhere = heaviestPaths(adjacency, components, Infinity, {
      weigh: (component) => insideOf[component],
      isLeftOut: (component) => distances[members[starts[component]]] !== UNREACHED,
    }) as Float64Array;
    reversed ??= reverseAdjacency(adjacency);
    search(reversed, landmark, distances, queue);
    for (let component = 0, place = 0; component < count; component++) {
      let toLandmark = 0;
      for (; place < starts[component + 1]; place++) toLandmark = Math.max(toLandmark, distances[members[place]]);
      bounds[component] = Math.min(bounds[component], Math.max(toLandmark + behind, elsewhere[component]));
    }
    if (bounds[worst] > hops) return false;
  }
  return true;
}

/** For k from 1 to the number of nodes: whether no shortest path or cycle has more than k edges. */
export function reachesAllWithin(adjacency: Adjacency, components: Components, k: bigint): boolean {
  const { count, starts } = components;
  const hops = Number(k);
  const insideOf = allocate(Uint32Array, count, WHAT);
  const walks = new ComponentWalks(adjacency, components);
  const weigh = (component: number, weightAfter: number): number => {
    // If a better root can see to it, half of the hops that are left stay for any components before this one.
    const enough = component === count - 1 ? hops - weightAfter - 1 : (hops - weightAfter) / 2;
    const across = walks.across(component, enough, hops);
    insideOf[component] = Math.min(across, starts[component + 1] - starts[component] - 1);
    // A shortest cycle is one edge and a shortest path back.
    return insideOf[component] + 1 <= hops ? insideOf[component] : Infinity;
  };
  const mostLandmarks = Math.min(Math.floor(hops / HOPS_A_LANDMARK), MOST_LANDMARKS);
  const heaviestFrom = heaviestPaths(adjacency, components, hops * (1 + mostLandmarks / 2), { weigh });
  walks.giveBack();
  if (!heaviestFrom) return false;
  if (heaviestFrom[indexOfLargest(heaviestFrom)] <= hops) return true;
  return landmarksProve(adjacency, components, { heaviestFrom, insideOf }, hops, mostLandmarks);
}
