// Keeps an index from costing more than it saves. Work is counted in nodes that a search finds. A question that the index
// answers earns part of what a search would have cost, and following a change spends from that.

/** What asking the index about one pair costs, without any search of its own. */
export const LOOKUP_WORK = 2;
/** The share of a saving that may be spent, and the share of a plain search that may be. */
const SHARE_SAVED = 1 / 2;
const SHARE_SEARCHED = 1 / 32;
/** A search is counted after this many questions, and more rarely where searches are long and the index spares them. */
const [SOONEST_SAMPLE, SOONEST_SPARED_SAMPLE, LATEST_SAMPLE] = [32, 256, 2048];
const NEWEST_SAMPLES_WEIGHT = 1 / 8;
const USUAL_SAMPLES_WEIGHT = 1 / 64;
const LONG_SEARCH = 256;
/** Even the smallest graph gets this much, which is enough for a few changes. */
const LEAST_ALLOWANCE = 8192;
/** The balance stops at this many allowances, so that good times do not pay for a long loss. */
const MOST_ALLOWANCES = 16;
/** What a build costs, for each node and edge. */
const BUILDING_WORK = 8;

function allowanceFor(size: number): number {
  return LEAST_ALLOWANCE + 2 * size;
}

export class Account {
  /** What may still be spent. The numbers here start as fractions, so that V8 need not change how it stores them. */
  balance = 0.5;
  /** What a search costs, by recent samples. */
  searchWork = 0.5;
  /** The same over a longer time, with long searches clipped. It tells whether the questions are all trivial. */
  private usualWork = 4 * LOOKUP_WORK + 0.5;
  private questionsToSample = 0;
  private spentSinceSample = 0.5;
  private mostBalance = 0.5;

  /** Pays for a new index of a graph with `size` nodes and edges, as far as it can, and leaves it a little to start on. */
  allow(size: number): void {
    this.balance = this.balanceAfterBuild(size);
    this.mostBalance = MOST_ALLOWANCES * allowanceFor(size);
  }

  balanceAfterBuild(size: number): number {
    return Math.max(this.balance - BUILDING_WORK * size, allowanceFor(size));
  }

  /** Whether the index has saved about as much as building another costs. */
  couldPayForIndex(size: number): boolean {
    return this.balance > BUILDING_WORK * size;
  }

  get favoursIndex(): boolean {
    return this.balance >= 0 && this.usualWork > LOOKUP_WORK;
  }

  /** Whether this question should be a counted search. */
  isSampleDue(): boolean {
    return --this.questionsToSample < 0;
  }

  noteSample(work: number, hasIndex: boolean): void {
    this.searchWork += NEWEST_SAMPLES_WEIGHT * (work - this.searchWork);
    this.usualWork += USUAL_SAMPLES_WEIGHT * (Math.min(work, LONG_SEARCH) - this.usualWork);
    const spacing = Math.min(SOONEST_SPARED_SAMPLE + Math.ceil(16 * this.searchWork), LATEST_SAMPLE) | 0;
    this.questionsToSample = hasIndex && this.favoursIndex ? spacing : SOONEST_SAMPLE;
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
