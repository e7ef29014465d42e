// All that some nodes reach, in one pass over an index. Asking about each pair would cost the starts times the nodes,
// and the filter form might search for each of them.
import { allocate } from '../../support/memory.js';
import { FIRST_BITS, HUB_RECORD_WORDS, LISTED, SECOND_BITS } from './hub-lookup.js';
import { type FilterData, type HubData, type IndexData, type OrderData, reachesItself } from './index-data.js';

const WHAT = 'Listing what the index reaches';

/** Whether a node is reached by a start other than itself. */
type IsReached = (node: number) => boolean;

/** Notes which starts have come to each vertex or hub: none, a certain one, or several. */
class Visitors {
  private static readonly SEVERAL = -1;
  private readonly of = new Map<number, number>();

  add(place: number, start: number): void {
    this.of.set(place, this.hasOtherThan(place, start) ? Visitors.SEVERAL : start);
  }

  hasAny(place: number): boolean {
    return this.of.has(place);
  }

  hasOtherThan(place: number, node: number): boolean {
    return (this.of.get(place) ?? node) !== node;
  }
}

function byOrders({ places }: OrderData, starts: readonly number[], reverse: boolean): IsReached {
  const sign = reverse ? -1 : 1;
  const [first, second] = [0, 1].map((side) => (node: number) => sign * places[2 * node + side]);
  const sorted = [...new Set(starts)].sort((a, b) => first(a) - first(b));
  // Of the starts up to each, the two that come earliest in the second order. One of them may be the node itself.
  let earliest: number[] = [];
  const earliestUpTo = sorted.map(
    (start) => (earliest = [...earliest, start].sort((a, b) => second(a) - second(b)).slice(0, 2)),
  );
  return (node) => {
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (first(sorted[middle]) <= first(node)) low = middle + 1;
      else high = middle;
    }
    return low > 0 && earliestUpTo[low - 1].some((start) => start !== node && second(start) <= second(node));
  };
}

function byFilters(data: FilterData, starts: readonly number[], reverse: boolean): IsReached {
  const { rankOf } = data;
  const isForward = reverse === data.reversed;
  const { offsets, targets } = isForward ? data.forward : data.backward;
  const count = offsets.length - 1;
  const startsAt = new Visitors();
  const isEntered = allocate(Uint8Array, count, WHAT);
  for (const start of starts) startsAt.add(rankOf[start], start);
  for (let turn = 0; turn < count; turn++) {
    const rank = isForward ? turn : count - 1 - turn;
    if (isEntered[rank] === 0 && !startsAt.hasAny(rank)) continue;
    for (let edge = offsets[rank]; edge < offsets[rank + 1]; edge++) isEntered[targets[edge]] = 1;
  }
  return (node) => isEntered[rankOf[node]] === 1 || startsAt.hasOtherThan(rankOf[node], node);
}

function* hubsOf({ lists, spineLength }: HubData, records: Int32Array, node: number): Generator<number> {
  const at = HUB_RECORD_WORDS * node;
  for (const word of spineLength > 0 ? [FIRST_BITS] : [FIRST_BITS, SECOND_BITS]) {
    for (let bits = records[at + word]; bits !== 0; bits &= bits - 1) yield 32 * word + 31 - Math.clz32(bits & -bits);
  }
  const listed = records[at + LISTED];
  if (listed < 0) yield ~listed;
  for (let entry = listed; listed > 0 && entry < listed + lists[listed - 1]; entry++) yield lists[entry];
}

function byHubs(data: HubData, starts: readonly number[], reverse: boolean): IsReached {
  const { spineLength } = data;
  const [ofStarts, ofEnds] = reverse ? [data.inRecords, data.outRecords] : [data.outRecords, data.inRecords];
  const spineCount = (records: Int32Array, node: number): number => records[HUB_RECORD_WORDS * node + SECOND_BITS];
  const startsAt = new Visitors();
  for (const start of starts) for (const hub of hubsOf(data, ofStarts, start)) startsAt.add(hub, start);
  // The start that has most of the spine proves all that the others do, except the walks to itself.
  const bestOnSpine = [...new Set(spineLength > 0 ? starts : [])]
    .sort((a, b) => spineCount(ofStarts, b) - spineCount(ofStarts, a))
    .slice(0, 2);
  return (node) => {
    for (const start of bestOnSpine) {
      if (start !== node && spineCount(ofStarts, start) + spineCount(ofEnds, node) > spineLength) return true;
    }
    for (const hub of hubsOf(data, ofEnds, node)) if (startsAt.hasOtherThan(hub, node)) return true;
    return false;
  };
}

function byForm(data: IndexData, starts: readonly number[], reverse: boolean): IsReached {
  if (data.form === 'orders') return byOrders(data, starts, reverse);
  return data.form === 'hubs' ? byHubs(data, starts, reverse) : byFilters(data, starts, reverse);
}

/**
 * A test of whether any of `starts` reaches a node or, with `reverse`, is reached by it. It never searches. `shift` is
 * what the index adds to a target.
 */
export function reachedFrom(data: IndexData, starts: readonly number[], reverse: boolean, shift = 0): IsReached {
  if (shift > 0) {
    const isReached = byForm(data, reverse ? starts.map((start) => start + shift) : starts, reverse);
    return reverse ? isReached : (node) => isReached(node + shift);
  }
  const byOthers = byForm(data, starts, reverse);
  const loops = new Set(starts.filter((start) => reachesItself(data, start)));
  return (node) => loops.has(node) || byOthers(node);
}
