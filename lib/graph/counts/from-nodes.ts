// The counts that start at some nodes: from labels and options to a task, and from its answer to a Map.
import { checkJobOptions, type JobOptions, runJob } from '../../jobs/job.js';
import type { Job, JobName } from '../../jobs/definition.js';
import { checkBigCount, checkOptions } from '../../support/checks.js';
import { ITEMS_A_STEP, runAtOnce, runInTurns } from '../../support/pacer.js';
import { noProgress } from '../../support/progress.js';
import type { Adjacency } from '../core/adjacency.js';
import { cycleError } from '../core/cycle-error.js';
import { mapBytes } from '../labels/heap-room.js';
import type { Label } from '../labels/label.js';
import type { FixedGraph } from '../search/fixed-graph.js';
import type { Questions } from '../search/questions.js';
import {
  ignoresUnknown,
  indicesOf,
  LIST_OPTIONS,
  listOf,
  type ListOptions,
  type Nodes,
  wantedOf,
} from '../sets/given-nodes.js';
import { splitJobOptions } from './options.js';
import { unpackCount } from './packed-counts.js';
import type { SearchMemory } from './reached-part.js';
import {
  dominatorsJob,
  findWalks,
  type FoundDominators,
  type FoundWalks,
  listDominators,
  type StartsTask,
  walkCountsJob,
  type WalksTask,
} from './start-jobs.js';

/** A bigint of one word, on the heap. */
const BIGINT_BYTES = 24;
/** Reading this many digits of counts takes about a millisecond. */
const DIGITS_A_STEP = 2 ** 17;
/** The share of the progress that comes before the Map is made. */
const JOB_SHARE = 0.9;

type Steps<Result> = Generator<void, Result>;

/** Runs a job, and then makes its answer in turns. The progress comes to 1 only after that. */
async function runAndFinish<Input, Output, Result>(
  job: Job<JobName, Input, Output>,
  input: Input,
  options: JobOptions,
  finish: (output: Output) => Steps<Result>,
): Promise<Result> {
  const { signal, onProgress = noProgress } = checkJobOptions(options);
  const output = await runJob(job, input, { signal, onProgress: (share) => onProgress(JOB_SHARE * share) });
  const result = await runInTurns(finish(output), signal);
  onProgress(1);
  return result;
}

export class CountsFromNodes<L extends Label> {
  constructor(
    private readonly graph: FixedGraph,
    private readonly adjacency: Adjacency,
    private readonly questions: Questions<L>,
  ) {}

  walkCounts(a: Nodes, k: number | bigint | undefined, options: ListOptions | undefined): Map<L, bigint> {
    const { keys, counts } = this.#unlessEndless(findWalks(this.#walksTask(a, k, options), noProgress, this.#memory()));
    return runAtOnce(this.#mapOf(keys, keys.length, BIGINT_BYTES * keys.length, (key) => BigInt(counts[key])));
  }

  walkCountsAsync(
    a: Nodes,
    k: number | bigint | undefined,
    options: (ListOptions & JobOptions) | undefined,
  ): Promise<Map<L, bigint>> {
    const [own, job] = splitJobOptions<ListOptions>(options, LIST_OPTIONS);
    return runAndFinish(walkCountsJob, this.#walksTask(a, k, own), job, (found) => {
      const { keys, counts } = this.#unlessEndless(found);
      const digits = counts.digits.length;
      const keysAStep = Math.min(Math.ceil((DIGITS_A_STEP * keys.length) / (digits + 1)), ITEMS_A_STEP);
      const bytes = BIGINT_BYTES * keys.length + digits / 2;
      return this.#mapOf(keys, keys.length, bytes, (key) => unpackCount(counts, key), keysAStep);
    });
  }

  dominators(roots: Nodes, options: ListOptions | undefined): Map<L, L | null> {
    return runAtOnce(this.#dominatorMap(listDominators(this.#task(roots, options), noProgress, this.#memory())));
  }

  dominatorsAsync(roots: Nodes, options: (ListOptions & JobOptions) | undefined): Promise<Map<L, L | null>> {
    const [own, job] = splitJobOptions<ListOptions>(options, LIST_OPTIONS);
    return runAndFinish(dominatorsJob, this.#task(roots, own), job, (found) => this.#dominatorMap(found));
  }

  #memory(): SearchMemory {
    return { search: this.questions.search, scratch: this.graph.scratch() };
  }

  #task(given: Nodes, options: ListOptions | undefined): StartsTask {
    const { space } = this.graph;
    const checked = checkOptions(options, LIST_OPTIONS);
    const starts = new Uint32Array(listOf(indicesOf(space, given, ignoresUnknown(checked))));
    const { among, limit } = wantedOf(space, checked);
    return { adjacency: this.adjacency, starts, among: among?.toArray(), limit };
  }

  #walksTask(a: Nodes, k: number | bigint | undefined, options: ListOptions | undefined): WalksTask {
    return { k: k === undefined ? undefined : checkBigCount('k', k), ...this.#task(a, options) };
  }

  #unlessEndless<Counts>(found: FoundWalks<Counts>): { keys: Uint32Array; counts: Counts } {
    if (!('cycle' in found)) return found;
    throw cycleError('Without a length k there is no end of walks, because of', this.graph.space.labelsOf(found.cycle));
  }

  #dominatorMap({ nodes, above }: FoundDominators): Steps<Map<L, L | null>> {
    return this.#mapOf(nodes, above.length, 0, (key, labels) => (above[key] < 0 ? null : labels[above[key]]));
  }

  /** The first `size` nodes are the keys. `valueOf` gets a key's place, and the labels of all the nodes. */
  *#mapOf<Value>(
    nodes: Uint32Array,
    size: number,
    valueBytes: number,
    valueOf: (key: number, labels: L[]) => Value,
    keysAStep = ITEMS_A_STEP,
  ): Steps<Map<L, Value>> {
    const { space } = this.graph;
    space.checkRoomFor(nodes, mapBytes(size) + valueBytes);
    const labels = new Array<L>(nodes.length);
    for (let at = 0; at < nodes.length; yield) {
      for (const label of space.labelsBetween(nodes, at, Math.min(at + ITEMS_A_STEP, nodes.length)))
        labels[at++] = label as L;
    }
    const map = new Map<L, Value>();
    for (let key = 0; key < size; yield) {
      for (const end = Math.min(key + keysAStep, size); key < end; key++) map.set(labels[key], valueOf(key, labels));
    }
    return map;
  }
}
