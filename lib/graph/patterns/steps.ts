// One step of a pattern: which kinds of edge it may take, and where those lie in a node's list.
import { MOST_KINDS } from '../core/kinds.js';
import { type EdgeLists, kindAt, placeInRun, runFor, runsOf } from '../search/edge-lists.js';

/** Plain data, so that it can go to another thread. */
export interface Step {
  /** Whether it goes against the edges. */
  readonly isBackwards: boolean;
  /** The kinds that it takes: from `ranges[0]` up to `ranges[1]`, then from `ranges[2]` up to `ranges[3]`, and so on. */
  readonly ranges: readonly number[];
  /** The same, as a bit for each kind. The last cell is all zeros or all ones, and stands for every later kind too. */
  readonly bits: Int32Array;
}

const ALL_KINDS = MOST_KINDS + 1;
/** A list up to this long is read whole, which is quicker than finding the kinds in it. */
const SHORT_LIST = 16;

/** Sorts ranges, and joins those that touch. */
function joined(ranges: readonly number[]): number[] {
  const pairs = Array.from({ length: ranges.length / 2 }, (_, i) => [ranges[2 * i], ranges[2 * i + 1]]);
  const result: number[] = [];
  for (const [start, end] of pairs.sort((a, b) => a[0] - b[0])) {
    if (result.length > 0 && start <= result[result.length - 1]) result.push(Math.max(result.pop() as number, end));
    else if (start < end) result.push(start, end);
  }
  return result;
}

/** The ranges of these kinds, or with `isNegated` of all others. A kind of -1 is none. */
export function rangesOf(kinds: readonly number[], isNegated: boolean): number[] {
  const ranges = joined(kinds.flatMap((kind) => (kind < 0 ? [] : [kind, kind + 1])));
  return isNegated ? joined([0, ...ranges, ALL_KINDS]) : ranges;
}

/** `someRanges` may overlap, and be in any order. */
export function stepOf(isBackwards: boolean, someRanges: readonly number[]): Step {
  const ranges = joined(someRanges);
  const bits = new Int32Array(((ranges.findLast((bound) => bound < ALL_KINDS) ?? 0) >>> 5) + 2);
  for (let i = 0; i < ranges.length; i += 2) {
    const end = ranges[i + 1] === ALL_KINDS ? 32 * bits.length : ranges[i + 1];
    for (let kind = ranges[i]; kind < end; kind++) bits[kind >>> 5] |= 1 << kind;
  }
  return { isBackwards, ranges, bits };
}

export function takesKind(bits: Int32Array, kind: number): boolean {
  return (bits[Math.min(kind >>> 5, bits.length - 1)] & (1 << kind)) !== 0;
}

/**
 * Writes the start and the end of each part of a node's list that a step must read, and gives how many numbers that is.
 * A short list is one part, with all its kinds, so the reader tests each edge with `takesKind`.
 */
export function findSpans(lists: EdgeLists, node: number, step: Step, spans: number[]): number {
  const start = lists.offsets[lists.stride * node];
  const end = lists.offsets[lists.stride * node + 1];
  if (end - start > SHORT_LIST || start === lists.splitMark) return findKinds(lists, runsOf(lists, node), step, spans);
  spans[0] = start;
  spans[1] = end;
  return 2;
}

function findKinds(lists: EdgeLists, runs: readonly number[], { ranges }: Step, spans: number[]): number {
  let count = 0;
  for (let i = 0; i < ranges.length; i += 2) {
    const least = ranges[i];
    const bound = ranges[i + 1];
    for (let run = runFor(lists, runs, least, 0); run < runs.length && kindAt(lists, runs[run]) < bound; run += 2) {
      let start = runs[run];
      let end = runs[run + 1];
      if (kindAt(lists, start) < least) start = placeInRun(lists, start, end, least, 0);
      if (kindAt(lists, end - 1) >= bound) end = placeInRun(lists, start, end, bound, 0);
      if (start === end) continue;
      spans[count++] = start;
      spans[count++] = end;
    }
  }
  return count;
}
