// An index of distances as plain data, which can be posted, shared and saved.
//
// Each node lists some hubs that it reaches and some that reach it, with their distances. The hubs are so chosen that a
// shortest walk between any two nodes passes one that both list. If a lists (hub 3, 2 edges) and b lists (hub 3, 5 edges),
// then b is at most 7 edges from a, and the least such sum is the distance.

/** What messages about memory call the work. */
export const BUILDING = 'Building the index of distances';

/** The words of a node's record: where its two lists start and end among the entries, and then two numbers. */
export const [OUT_START, OUT_END, IN_START, IN_END] = [0, 1, 2, 3];
/** Its strong component. No edge leads to a higher one. */
export const COMPONENT = 4;
/** The edges on the shortest cycle through it, or 0 if there is none. */
export const CYCLE = 5;
export const RECORD_WORDS = 6;

export interface DistanceData {
  readonly nodeCount: number;
  /** See {@link EntryLayout}. */
  readonly distanceBits: number;
  readonly records: Int32Array;
  /** Where every edge leads both ways, a node's two lists are the same entries. */
  readonly entries: Int32Array;
}

/**
 * An entry is one word, with the distance in its lowest `distanceBits` and the hub above them. Where the two do not fit,
 * `distanceBits` is 0, and the distance follows in a second word. Either way, the entry at `at` has the hub
 * `entries[at] >>> shift` and the distance `entries[at + words - 1] & mask`.
 */
export interface EntryLayout {
  readonly words: number;
  readonly shift: number;
  readonly mask: number;
}

export function layoutOf(distanceBits: number): EntryLayout {
  return distanceBits === 0
    ? { words: 2, shift: 0, mask: 0x7fffffff }
    : { words: 1, shift: distanceBits, mask: (1 << distanceBits) - 1 };
}
