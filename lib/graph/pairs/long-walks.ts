// Chooses between the two ways of following walks, which give the same rows:
//
//   by rows      walks.ts. It suits short walks, and long ones whose rows stay short all the way, as on a path
//   by columns   column-searches.ts. It suits graphs whose rows grow long, if only on the way to a small answer
//
// Neither cost can be read from the graph. So it begins by rows, which tell after each pass about what the rest would
// cost. Once that is much, it tries a sample of the columns, and changes over if they are cheaper.
import type { CompressedRows } from '../../rows/compressed-rows.js';
import { hasCode } from '../../support/errors.js';
import { unlessFull } from '../../support/memory.js';
import { noProgress, partOf, type Progress } from '../../support/progress.js';
import {
  estimateSearches,
  LONGEST_SEARCHED_WALK,
  searchColumns,
  type SearchEstimate,
  trialScale,
} from './column-searches.js';
import type { RowMaker } from './row-maker.js';
import { type Outlook, walksByRows, type WalksWanted } from './walks.js';

/** Up to here the rows need too few passes to lose. */
const LONGEST_WALK_BY_ROWS_ALONE = 8n;
/** Some milliseconds. Less is not worth a trial. */
const LEAST_TRIED_COST = 5e6;
/** Preparing a trial costs about a tenth of this for each node and edge. */
const LEAST_TRIED_COST_AN_EDGE = 200;
/** A trial may go on until the searches seem this many times dearer than the rows, so that few need repeating. */
const TRIAL_MARGIN = 3;
/** A sample can miss the dearest blocks, so searches are given up when they have cost this many times their estimate. */
const MOST_OVERRUN = 4;
/** Rows that do not fit have no cost to compare with, so a trial then gets this many times their last forecast. */
const MARGIN_WHEN_FULL = 64;

/** What is known about the searches, as an alternative to the rows. */
class Alternative {
  estimate: SearchEstimate | undefined;
  /** The rows must seem dearer than this for the next trial. */
  #leastCost: number;
  /** The last forecast of the rows. */
  #rowsCost = 0;
  /** Whether the searches have been run and did not fit, or are dearer than any trial may find out. */
  #isRuledOut = false;

  constructor(
    private readonly wanted: WalksWanted,
    private readonly maker: RowMaker,
    private readonly mostTrialCost: number,
  ) {
    const { offsets, targets } = wanted.edges;
    this.#leastCost = Math.max(LEAST_TRIED_COST_AN_EDGE * (offsets.length + targets.length), LEAST_TRIED_COST);
  }

  isCheaper(outlook: Outlook): boolean {
    const { costUpTo } = outlook;
    // The rows may repeat long before k, so a trial may cost only a few times what they have so far.
    const affordable = trialScale(this.maker.stripe) * costUpTo(2 * Number(outlook.length));
    this.#rowsCost = Math.min(costUpTo(Number(this.wanted.k)), affordable);
    if (this.#rowsCost > this.#leastCost) {
      this.#try(TRIAL_MARGIN * this.#rowsCost, this.maker.budget - outlook.bytesInUse);
    }
    // The rows would stop changing at about the length where the sample did.
    return this.estimate !== undefined && this.estimate.cost < costUpTo(this.estimate.lastChange);
  }

  /** For when the rows have run out of memory, and have been dropped. */
  mayFit(): boolean {
    this.#try(MARGIN_WHEN_FULL * Math.max(this.#rowsCost, LEAST_TRIED_COST), this.maker.budget);
    return this.estimate !== undefined;
  }

  /** Gives undefined if the searches did not keep to their estimate. */
  run(progress: Progress): CompressedRows | undefined {
    const estimate = this.estimate as SearchEstimate;
    const mostCost = MOST_OVERRUN * Math.max(estimate.cost, LEAST_TRIED_COST);
    const searched = unlessFull(() => ({ rows: searchColumns(this.wanted, this.maker, estimate, mostCost, progress) }));
    if (!searched) {
      this.estimate = undefined;
      this.#isRuledOut = true;
      return undefined;
    }
    // The rows get their turn again, until they too seem dearer than this.
    if (!searched.rows) this.estimate = { ...estimate, cost: 2 * mostCost, lastChange: Number(this.wanted.k) };
    return searched.rows;
  }

  #try(mostCost: number, freeBytes: number): void {
    if (this.estimate || this.#isRuledOut) return;
    const affordable = trialScale(this.maker.stripe) * this.mostTrialCost;
    const tried = unlessFull(() => ({
      estimate: estimateSearches(this.wanted, this.maker, freeBytes, Math.min(mostCost, affordable)),
    }));
    this.estimate = tried?.estimate;
    if (tried && !tried.estimate && mostCost >= affordable) this.#isRuledOut = true;
    // Once there is an estimate, or no room for one, only `mayFit` asks again.
    this.#leastCost = tried && !tried.estimate ? mostCost : Infinity;
  }
}

/** The rows of the walks, for k of at least 1. No other rows may be in use. */
export function followWalks(
  wanted: WalksWanted,
  maker: RowMaker,
  progress: Progress,
  mostTrialCost = Infinity,
): CompressedRows {
  if (wanted.k <= LONGEST_WALK_BY_ROWS_ALONE || wanted.k > LONGEST_SEARCHED_WALK) {
    return walksByRows(wanted, maker, progress, () => false) as CompressedRows;
  }
  let done = 0;
  const noting: Progress = (fraction) => progress((done = fraction));
  // Each attempt takes the progress from where the last one left it.
  const rest = (): Progress => (progress === noProgress ? progress : partOf(noting, done, 1));
  const searches = new Alternative(wanted, maker, mostTrialCost);
  for (;;) {
    try {
      const rows = walksByRows(wanted, maker, rest(), (outlook) => searches.isCheaper(outlook));
      if (rows) return rows;
      maker.dropAll();
    } catch (error) {
      maker.dropAll();
      if (!hasCode(error, 'BITWALK_MEMORY_LIMIT') || !searches.mayFit()) throw error;
    }
    const rows = searches.run(rest());
    if (rows) return rows;
  }
}
