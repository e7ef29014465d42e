// Stands between a changing graph and its searches. It answers from an index where that is quicker, and is told of every
// change, so that it knows which nodes are in doubt. keeper.ts gives it new indexes.
import { hasCode } from '../../support/errors.js';
import type { ChangeFollower, LiveGraph } from '../dynamic/live-graph.js';
import type { Lookup } from '../index/index-data.js';
import type { Barrier } from '../search/barrier.js';
import type { PairQuestion } from '../search/pair-search.js';
import { Account } from './account.js';
import { AgingIndex } from './aging-index.js';
import { CountedSearch } from './counted-search.js';
import { Detours } from './detours.js';
import { AS_EITHER, Doubts } from './doubts.js';
import { GapTest } from './gap-test.js';

/** The most that one change may spend, which takes about 20 ms. In a graph that outgrows the caches, work is slower. */
const [MOST_A_CHANGE, MOST_IF_LARGE] = [3 * 2 ** 18, 2 ** 17];
const LARGE_SIZE = 2 ** 20;
/** What following any change costs, beside its searches. */
const CHANGE_WORK = 256;
/** With them, it is seldom less than this on average. */
const USUAL_CHANGE_WORK = 512;
/** What a question may spend on nodes in doubt, however short the searches are. */
const LEAST_PAST_DOUBTS = 16;
/** An index is worn when one node in this many is in doubt, and of little use at one in that many. */
const [WORN_AT, SPENT_AT] = [256, 16];

export class Follower implements PairQuestion, ChangeFollower {
  index: AgingIndex | undefined = undefined;
  /** The doubts of the index that is being built. A change that cannot be followed takes them away. */
  coming: Doubts | undefined = undefined;
  /** A running count of the changes to edges and removals of nodes. */
  changes = 0;
  readonly account = new Account();
  private readonly counted: CountedSearch;
  private readonly detours: Detours;
  private readonly gapTest: GapTest;
  /** The work that questions have lost to doubts since the index came. */
  private lost = 0;

  /** `onWorn` is called whenever a new index would be worth building. */
  constructor(
    private readonly graph: LiveGraph,
    private readonly search: PairQuestion,
    private readonly onWorn: () => void,
  ) {
    this.counted = new CountedSearch(graph, search);
    this.gapTest = new GapTest(graph, this.counted);
    this.detours = new Detours(graph, this.gapTest);
  }

  get isWorn(): boolean {
    const { index, graph } = this;
    return !index || WORN_AT * index.doubts.count > graph.space.count || this.lost > this.size;
  }

  /** Whether the index is of little use now, though it has been worth much. */
  get isMissed(): boolean {
    const { index, graph } = this;
    return (!index || SPENT_AT * index.doubts.count > graph.space.count) && this.account.couldPayForIndex(this.size);
  }

  /** Whether a new index could follow so many changes. */
  couldFollow(changes: number): boolean {
    return USUAL_CHANGE_WORK * changes <= this.account.balanceAfterBuild(this.size);
  }

  private get size(): number {
    return this.graph.space.count + this.graph.edges.count;
  }

  /** Call this at the moment of a snapshot. */
  expectIndex(): void {
    this.coming = new Doubts(this.graph.space.indexLimit);
    this.account.allow(this.size);
  }

  /** Takes the index of that snapshot into use, unless the changes since have outrun it. */
  receiveIndex(lookup: Lookup): void {
    if (this.coming) this.index = new AgingIndex(this.graph, lookup, this.coming);
    this.coming = undefined;
    this.lost = 0;
  }

  reaches(start: number, goal: number, barrier: Barrier | undefined): boolean {
    const { account, index } = this;
    // Any other barrier has nodes to avoid, of which the index knows nothing.
    if (barrier !== this.graph.removedNodes()) return this.search.reaches(start, goal, barrier);
    if (account.isSampleDue()) return this.sample(start, goal);
    if (index === undefined || !account.favoursIndex) {
      account.noteSearch();
      return this.search.reaches(start, goal, barrier);
    }
    let answer: boolean | undefined;
    try {
      answer = index.reaches(start, goal, (LEAST_PAST_DOUBTS + account.searchWork / 2) | 0);
    } catch (error) {
      // A question must not fail for want of memory that only the index needs.
      if (!hasCode(error, 'BITWALK_MEMORY_LIMIT')) throw error;
      this.index = undefined;
    }
    if (answer === undefined) return this.searchAfterAll(start, goal, index.work);
    account.noteAnswer(index.work);
    return answer;
  }

  addedNode(node: number): void {
    this.doubt(node, AS_EITHER);
    if (this.isWorn) this.onWorn();
  }

  hidNode(node: number): void {
    this.follow(node, node, true);
  }

  willAddEdge(source: number, target: number): void {
    this.follow(source, target, false);
  }

  removedEdge(source: number, target: number): void {
    this.follow(source, target, true);
  }

  private readonly doubt = (node: number, role: number): void => {
    this.index?.doubts.add(node, role);
    this.coming?.add(node, role);
  };

  private follow(source: number, target: number, isRemoval: boolean): void {
    this.changes++;
    if ((this.index ?? this.coming) && !this.findsDoubts(source, target, isRemoval))
      this.index = this.coming = undefined;
    if (this.isWorn) this.onWorn();
  }

  private findsDoubts(source: number, target: number, isRemoval: boolean): boolean {
    const { account, detours, gapTest } = this;
    const most = Math.min(account.balance, this.size > LARGE_SIZE ? MOST_IF_LARGE : MOST_A_CHANGE);
    gapTest.start(source, target, isRemoval, this.index);
    try {
      return detours.find(source, target, most, this.doubt);
    } catch {
      // There is no memory for the searches, and a change must not fail for the sake of an index.
      return false;
    } finally {
      gapTest.finish();
      account.spend(CHANGE_WORK + detours.work);
    }
  }

  private sample(start: number, goal: number): boolean {
    const answer = this.counted.reaches(start, goal, Infinity);
    this.account.noteSample(this.counted.work, this.index !== undefined);
    return answer;
  }

  private searchAfterAll(start: number, goal: number, wasted: number): boolean {
    this.account.spend(wasted);
    this.lost += wasted + this.account.searchWork;
    if (this.isWorn) this.onWorn();
    return this.search.reaches(start, goal, this.graph.removedNodes());
  }
}
