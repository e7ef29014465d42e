import type { Progress } from '../support/progress.js';

/** The name that a job is sent to a thread by. `table.ts` must have a row for each, or it does not compile. */
export type JobName =
  | 'matrix'
  | 'pairs'
  | 'targetCounts'
  | 'hopCounts'
  | 'walkCounts'
  | 'dominators'
  | 'difference'
  | 'reachIndex'
  | 'distanceIndex'
  | 'patternPairs'
  | 'patternIndex'
  | 'rebuildIndex'
  | 'snapshot'
  | 'parseFile'
  | 'parseStream'
  | 'loadRelation'
  | 'loadIndex'
  | 'loadMatrix'
  | 'loadGraph'
  | 'shareEdges'
  | 'plainEdges'
  | 'sendStripes'
  | 'makeStripe'
  | 'findShape'
  | 'listModels'
  | 'tallyModel';

/**
 * Where a job waits its turn, so that reading a file never waits behind hours of computing. A `streaming` job gets its
 * input through a port, and may wait for it for ever. So it takes no turn, and shares a thread with others of its kind.
 * It cannot always be stopped by ending that thread, and must end by itself when its port closes.
 * An `upkeep` job is one that no user asked for, so it does not keep the process alive.
 */
export type Lane = 'reading' | 'computing' | 'streaming' | 'upkeep';

/**
 * A function that a background thread can run. Its input and output are plain objects and arrays that hold primitives,
 * typed arrays and message ports. The input's arrays are copied a slice at a time, unless they are shared, so they
 * must not change until the job ends. The output's arrays move without a copy. An error keeps its class and fields.
 */
export interface Job<Name extends JobName, Input, Output> {
  readonly name: Name;
  readonly lane: Lane;
  readonly run: (input: Input, progress: Progress) => Output | Promise<Output>;
  /** Whether this input takes a few milliseconds at most, so that it should not wait for a thread. */
  readonly isTiny?: (input: Input) => boolean;
  /** For a job that loads a user's code, which leaves state behind. It shares a thread only with jobs of this key. */
  readonly threadKey?: (input: Input) => string;
  /** The environment that such a thread starts with, if not the present one. It has the caller's Node flags too. */
  readonly threadEnv?: (input: Input) => Record<string, string | undefined> | undefined;
}
