// Keeps an index from costing more than it saves. Work is counted in nodes that a search finds. A question that the index
// answers earns part of what a search would have cost, and following a change spends from that.

/** What asking the index about one pair costs, without any search of its own. */
export const LOOKUP_WORK = 2;
/** The share of a saving that may be spent, and the share of a plain search that may be. */
const SHARE_SAVED = 1 / 2;
const SHARE_SEARCHED = 1 / 16;
/** A search is counted after this many questions, and more rarely where searches are long and the index spares them. */
const [SOONEST_SAMPLE, LATEST_SAMPLE] = [32, 2048];
const NEWEST_SAMPLES_WEIGHT = 1 / 8;
/** Even the smallest graph gets this much, which takes some microseconds. */
const LEAST_ALLOWANCE = 2048;
/** The balance stops at this many allowances, so that good times do not pay for a long loss. */
const MOST_ALLOWANCES = 16;
/** What a build costs, for each node and edge. */
const BUILDING_WORK = 8;

export class Account {
  /** What may still be spent. */
  balance = 0.5;
  /** What a search costs, by recent samples. */
  searchWork = 0.5;
  private questionsToSample = 0;
  private spentSinceSample = 0.5;
  private mostBalance = 0.5;

  /** Pays for a new index of a graph with `size` nodes and edges, as far as it can, and leaves it a little to start on. */
  allow(size: number): void {
    const allowance = LEAST_ALLOWANCE + 2 * size;
    this.balance = Math.max(this.balance - BUILDING_WORK * size, allowance);
    this.mostBalance = MOST_ALLOWANCES * allowance;
  }

  /** Whether the index has saved about as much as building another costs. */
  couldPayForIndex(size: number): boolean {
    return this.balance > BUILDING_WORK * size;
  }

  /** Whether this question should be a counted search. */
  isSampleDue(): boolean {
    return --this.questionsToSample < 0;
  }

  noteSample(work: number, hasIndex: boolean): void {
    this.searchWork += NEWEST_SAMPLES_WEIGHT * (work - this.searchWork);
    const spacing = hasIndex && this.balance > 0 ? 4 * work : 0;
    this.questionsToSample = Math.min(SOONEST_SAMPLE + spacing, LATEST_SAMPLE);
    this.spentSinceSample = 0;
    this.balance = Math.min(this.balance, this.mostBalance);
  }

  /** For a question that the index answered, with so much work. */
  noteAnswer(work: number): void {
    const saved = this.searchWork - work;
    this.balance += saved > 0 ? SHARE_SAVED * saved : saved;
  }

  noteSearch(): void {
    this.balance += SHARE_SEARCHED * this.searchWork;
  }

  spend(work: number): void {
    this.balance -= work;
    // The questions may have become cheap since, and earn less than is thought.
    if ((this.spentSinceSample += work) > 16 * (this.searchWork + SOONEST_SAMPLE)) this.questionsToSample = 0;
  }
}
