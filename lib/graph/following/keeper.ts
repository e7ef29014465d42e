// Decides when a changing graph's index is built anew, and how long it is kept.
import { holdProcess, runLater } from '#host/machine';
import { runJob } from '../../jobs/job.js';
import { onAbort, untilAborted } from '../../support/pacer.js';
import type { LiveGraph } from '../dynamic/live-graph.js';
import { copyState } from '../dynamic/snapshot.js';
import { lookupOf } from '../index/lookup.js';
import type { Label } from '../labels/label.js';
import type { Questions } from '../search/questions.js';
import { Follower } from './follower.js';
import { rebuildJob } from './rebuild-job.js';

/** Unless the index is missed, a build waits this many times as long as the last took, and at least this many milliseconds. */
const REST_A_BUILD = 3;
const LEAST_REST_MS = 20;
/** The rest doubles with each failure in a row, up to this many times. */
const MOST_DOUBLINGS = 8;
/** The builds that a caller waits for, if changes outrun each of them. */
const MOST_TRIES = 3;

class Keeper {
  readonly follower: Follower;
  /** The calls of `keepIndex` that have neither failed nor been ended by their signal. */
  holders = 0;
  private readonly stopper = new AbortController();
  private building: Promise<void> | undefined;
  private timer: { dueAt: number; cancel: () => void } | undefined;
  private restMs = 0;
  private restsUntil = 0;
  private failures = 0;

  constructor(
    private readonly graph: LiveGraph,
    private readonly questions: Questions<Label>,
  ) {
    this.follower = new Follower(graph, questions.pairSearch, () => this.schedule());
    graph.follower = this.follower;
    questions.askPairsOf(this.follower);
  }

  end(): void {
    this.graph.follower = undefined;
    this.questions.askPairsOf(undefined);
    this.timer?.cancel();
    this.stopper.abort();
  }

  /** Resolves when there is an index with no doubts, or one that was finished after this call. */
  async refresh(): Promise<void> {
    if (this.follower.index?.doubts.count === 0) return;
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      await this.build();
      if (this.follower.index) return;
    }
  }

  private build(): Promise<void> {
    return (this.building ??= this.buildOnce().finally(() => {
      this.building = undefined;
      if (this.failures === 0 && this.follower.isWorn) this.schedule();
    }));
  }

  private async buildOnce(): Promise<void> {
    const { follower, graph } = this;
    const { signal } = this.stopper;
    const start = performance.now();
    this.timer?.cancel();
    this.timer = undefined;
    try {
      follower.expectIndex();
      const state = await copyState(graph, signal);
      if (follower.coming) follower.receiveIndex(lookupOf(await runJob(rebuildJob, state, { signal })));
      this.failures = 0;
    } catch (error) {
      follower.coming = undefined;
      this.failures = Math.min(this.failures + 1, MOST_DOUBLINGS);
      throw error;
    } finally {
      const now = performance.now();
      this.restMs = Math.max(REST_A_BUILD * (now - start), LEAST_REST_MS) * 2 ** this.failures;
      this.restsUntil = now + this.restMs;
    }
  }

  /** A build that fails is not reported, since the searches go on. A later change brings the next try. */
  private schedule(): void {
    if (this.building !== undefined || this.stopper.signal.aborted) return;
    const dueAt = this.failures === 0 && this.follower.isMissed ? 0 : this.restsUntil;
    if (this.timer && this.timer.dueAt <= dueAt) return;
    this.timer?.cancel();
    const { changes } = this.follower;
    this.timer = { dueAt, cancel: runLater(() => this.wake(changes), dueAt - performance.now()) };
  }

  /** While changes come so fast that they would outrun a new index, it rests again instead. */
  private wake(changesBefore: number): void {
    const { follower } = this;
    this.timer = undefined;
    if (follower.couldFollow(follower.changes - changesBefore)) return void this.build().catch(() => {});
    this.restsUntil = performance.now() + this.restMs;
    this.schedule();
  }
}

const keepers = new WeakMap<LiveGraph, Keeper>();

/** All the calls on one graph share an index, which lasts until the last of them is ended. */
export async function keepIndex(
  graph: LiveGraph,
  questions: Questions<Label>,
  signal: AbortSignal | undefined,
): Promise<void> {
  const keeper = keepers.get(graph) ?? new Keeper(graph, questions);
  keepers.set(graph, keeper);
  keeper.holders++;
  let isHeld = true;
  const letGo = (): void => {
    if (!isHeld) return;
    isHeld = false;
    forgetSignal?.();
    if (--keeper.holders > 0) return;
    keepers.delete(graph);
    keeper.end();
  };
  const forgetSignal = signal && onAbort(signal, letGo);
  // Builds let the process end, but not while somebody waits for one.
  const releaseProcess = holdProcess();
  try {
    await untilAborted(signal, () => keeper.refresh());
  } catch (error) {
    letGo();
    throw error;
  } finally {
    releaseProcess();
  }
}
