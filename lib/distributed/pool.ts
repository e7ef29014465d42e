import { checkHops, type ReachOptions, splitReachOptions } from '../bits/reach-options.js';
import type { Estimate } from '../estimate/types.js';
import type { PairsQuery } from '../graph/pairs/plan.js';
import { Graph } from '../graph/graph.js';
import type { Label } from '../graph/labels/label.js';
import { Relation } from '../graph/pairs/relation.js';
import { checkEstimate } from '../estimate/models/request.js';
import type { RemoteEstimateOptions } from '../estimate/models/types.js';
import { checkJobOptions, JOB_OPTIONS, type JobOptions } from '../jobs/job.js';
import { checkBigCount, checkOptions, wrongType } from '../support/checks.js';
import { failure } from '../support/errors.js';
import { INSPECT } from '../support/text.js';
import { parseAddress } from './address.js';
import { type Counted, countOnWorkers, type CountRequest, pairCountsOf, pairFilesOf } from './counts.js';
import { estimateOnWorkers } from './estimates.js';
import { counted, joined } from './join.js';
import { checkWait, Link } from './link.js';
import type { PairCounts, PairFiles } from './results.js';
import { Run } from './run.js';
import { stripesFromWorkers } from './stripes.js';
import type { TlsOptions } from './tls.js';

/** Options of {@link connect}. */
export interface ConnectOptions {
  /** How many milliseconds to wait for Redis to answer, or for any worker to take a job. The default is 10,000. */
  timeout?: number | undefined;
  /** A private certificate authority or a client certificate, for a `rediss://` URL. */
  tls?: TlsOptions | undefined;
}

type Question<L extends Label> = [graph: Graph<L>, query: PairsQuery, options: JobOptions | undefined];

function checkGraph<L extends Label>(graph: Graph<L>): Graph<L> {
  if (graph instanceof Graph) return graph;
  throw wrongType('graph', 'a Graph', graph);
}

function closureOf<L extends Label>(graph: Graph<L>, options?: ReachOptions & JobOptions): Question<L> {
  const { reflexive, job } = splitReachOptions(options);
  return [checkGraph(graph), { kind: 'closure', reflexive }, job];
}

function hopsOf<L extends Label>(
  graph: Graph<L>,
  k: number | bigint,
  options?: ReachOptions & JobOptions,
): Question<L> {
  const { reflexive, job } = splitReachOptions(options);
  return [checkGraph(graph), { kind: 'withinHops', k: checkHops('k', k), reflexive }, job];
}

function walksOf<L extends Label>(graph: Graph<L>, k: number | bigint, options?: JobOptions): Question<L> {
  return [checkGraph(graph), { kind: 'exactWalks', k: checkBigCount('k', k) }, options];
}

function closedError(): Error {
  return failure('BITWALK_INVALID_STATE', 'The pool is closed');
}

/** The workers behind one Redis server. Their results are exactly those of a run in this process. */
export class WorkerPool {
  readonly #link: Link;
  readonly #runs = new Set<Run>();
  #closed: Promise<void> | undefined;

  private constructor(link: Link) {
    this.#link = link;
  }

  /** @internal */
  static on(link: Link): WorkerPool {
    return new WorkerPool(link);
  }

  /** {@link Graph.closure}, on the workers. */
  async closure<L extends Label = Label>(graph: Graph<L>, options?: ReachOptions & JobOptions): Promise<Relation<L>> {
    return this.whole(...closureOf(graph, options));
  }

  /** {@link Graph.withinHops}, on the workers. */
  async withinHops<L extends Label = Label>(
    graph: Graph<L>,
    k: number | bigint,
    options?: ReachOptions & JobOptions,
  ): Promise<Relation<L>> {
    return this.whole(...hopsOf(graph, k, options));
  }

  /** {@link Graph.exactWalks}, on the workers. */
  async exactWalks<L extends Label = Label>(
    graph: Graph<L>,
    k: number | bigint,
    options?: JobOptions,
  ): Promise<Relation<L>> {
    return this.whole(...walksOf(graph, k, options));
  }

  /** {@link Graph.closureStripes}, on the workers. Parts come as they finish, and only a few are made ahead. */
  closureStripes<L extends Label = Label>(
    graph: Graph<L>,
    options?: ReachOptions & JobOptions,
  ): AsyncIterableIterator<Relation<L>> {
    return this.stripes(...closureOf(graph, options));
  }

  /** {@link WorkerPool.withinHops} in parts, as {@link WorkerPool.closureStripes} gives them. */
  withinHopsStripes<L extends Label = Label>(
    graph: Graph<L>,
    k: number | bigint,
    options?: ReachOptions & JobOptions,
  ): AsyncIterableIterator<Relation<L>> {
    return this.stripes(...hopsOf(graph, k, options));
  }

  /** {@link WorkerPool.exactWalks} in parts, as {@link WorkerPool.closureStripes} gives them. */
  exactWalksStripes<L extends Label = Label>(
    graph: Graph<L>,
    k: number | bigint,
    options?: JobOptions,
  ): AsyncIterableIterator<Relation<L>> {
    return this.stripes(...walksOf(graph, k, options));
  }

  /** Counts the pairs of {@link WorkerPool.closure}. The workers send only counts, so no machine need hold the pairs. */
  async closureCounts(graph: Graph, options?: ReachOptions & JobOptions): Promise<PairCounts> {
    return this.#counts(...closureOf(graph, options));
  }

  /** Counts the pairs of {@link WorkerPool.withinHops}, as {@link WorkerPool.closureCounts} does. */
  async withinHopsCounts(graph: Graph, k: number | bigint, options?: ReachOptions & JobOptions): Promise<PairCounts> {
    return this.#counts(...hopsOf(graph, k, options));
  }

  /** Counts the pairs of {@link WorkerPool.exactWalks}, as {@link WorkerPool.closureCounts} does. */
  async exactWalksCounts(graph: Graph, k: number | bigint, options?: JobOptions): Promise<PairCounts> {
    return this.#counts(...walksOf(graph, k, options));
  }

  /** Has each worker save its stripes of {@link WorkerPool.closure} in the `folder` that it was started with. */
  async closureFiles(graph: Graph, options?: ReachOptions & JobOptions): Promise<PairFiles> {
    return this.#files(...closureOf(graph, options));
  }

  /** Saves the pairs of {@link WorkerPool.withinHops}, as {@link WorkerPool.closureFiles} does. */
  async withinHopsFiles(graph: Graph, k: number | bigint, options?: ReachOptions & JobOptions): Promise<PairFiles> {
    return this.#files(...hopsOf(graph, k, options));
  }

  /** Saves the pairs of {@link WorkerPool.exactWalks}, as {@link WorkerPool.closureFiles} does. */
  async exactWalksFiles(graph: Graph, k: number | bigint, options?: JobOptions): Promise<PairFiles> {
    return this.#files(...walksOf(graph, k, options));
  }

  /** `estimate` for the model that the workers' models file exports under this name. */
  async estimate(model: string, options: RemoteEstimateOptions & JobOptions): Promise<Estimate> {
    const known = ['stream', 'samples', 'replications', 'level', ...JOB_OPTIONS] as const;
    const given = checkOptions(options, known);
    const { signal, onProgress } = given;
    const request = checkEstimate(model, given);
    return this.#inRun({ signal, onProgress }, (run) => estimateOnWorkers(run, request));
  }

  /** Cancels the work that is under way, and disconnects. The workers go on running. */
  close(): Promise<void> {
    const ends = [...this.#runs].map((run) => run.end(closedError()));
    return (this.#closed ??= Promise.all(ends).then(() => this.#link.close()));
  }

  /** @internal */
  whole<L extends Label>(...[graph, query, options]: Question<L>): Promise<Relation<L>> {
    return this.#inRun(options, async (run) => {
      const data = await joined(stripesFromWorkers(run, graph.edgesForJob, query), run.signal);
      return Relation.fromParts<L>(data, graph.labels);
    });
  }

  /** @internal */
  async *stripes<L extends Label>(...[graph, query, options]: Question<L>): AsyncGenerator<Relation<L>, void> {
    const run = this.#start(options);
    try {
      for await (const data of stripesFromWorkers(run, graph.edgesForJob, query)) {
        yield Relation.fromParts<L>(await counted(data, run.signal), graph.labels);
      }
    } catch (error) {
      run.signal.throwIfAborted();
      throw error;
    } finally {
      await this.#end(run);
    }
    options?.onProgress?.(1);
  }

  /** @internal */
  count(request: CountRequest, ...[graph, query, options]: Question<Label>): Promise<Counted> {
    return this.#inRun(options, (run) => countOnWorkers(run, graph, query, request));
  }

  /** @internal The address, without the user and the password. */
  get address(): string {
    return this.#link.address.shown;
  }

  /** @internal */
  [INSPECT](): string {
    return `WorkerPool(${this.address})`;
  }

  async #counts(...question: Question<Label>): Promise<PairCounts> {
    return pairCountsOf(question[0], await this.count({}, ...question));
  }

  async #files(...question: Question<Label>): Promise<PairFiles> {
    return pairFilesOf(question[0], await this.count({ save: true }, ...question));
  }

  #start(options: JobOptions | undefined): Run {
    if (this.#closed) throw closedError();
    const run = new Run(this.#link, checkJobOptions(options));
    this.#runs.add(run);
    return run;
  }

  async #end(run: Run): Promise<void> {
    await run.end();
    this.#runs.delete(run);
  }

  async #inRun<Result>(options: JobOptions | undefined, work: (run: Run) => Promise<Result>): Promise<Result> {
    const run = this.#start(options);
    let result: Result;
    try {
      result = await work(run);
    } catch (error) {
      run.signal.throwIfAborted();
      throw error;
    } finally {
      await this.#end(run);
    }
    options?.onProgress?.(1);
    return result;
  }
}

/** Connects to the Redis server at `redis://[[user]:password@]host[:port][/database]`, or `rediss://` for TLS. */
export async function connect(url: string | URL, options?: ConnectOptions): Promise<WorkerPool> {
  const { timeout, tls } = checkOptions(options, ['timeout', 'tls']);
  return WorkerPool.on(await Link.open(parseAddress(url, tls), checkWait('timeout', timeout)));
}
