// Pairs joined by walks of a given length, found by making the walks of all the rows longer in two ways:
//
//   a step      puts one more edge in front of every walk, and costs a union of rows for each edge
//   a doubling  joins the walks end to end, and costs a union for each pair that it goes through
//
// The lengths to reach are k, k / 2, k / 4 and so on, from the shortest up, and each is reached in the cheaper way.
import type { Lists } from '../../kernels/kernels.js';
import { type CompressedRows, HEADER_CELLS, sameRows, usedCells } from '../../rows/compressed-rows.js';
import { listRow, listRowWithout } from '../../rows/read-rows.js';
import { failure } from '../../support/errors.js';
import { noProgress, partOf, type Progress } from '../../support/progress.js';
import { formatCount } from '../../support/text.js';
import { RowGroups } from './row-groups.js';
import { inBatches, type RowLists, type RowMaker } from './row-maker.js';
import { followedLength } from './short-walks.js';
import { estimateUnions, type ListWriter, writtenLists } from './written-lists.js';

/** Short walks never gain by a doubling, so they skip the counting that decides on one. */
const LEAST_DOUBLED_LENGTH = 8;
/** A doubling's lists are decoded in TypeScript, which makes each of its unions cost about this many of a step's. */
const DOUBLING_UNION_COST = 2;
/** A stripe can only step. Rather than step for years, it gives up on powers that have not repeated by then. */
const MOST_STEPS_IN_STRIPE = 2 ** 15;

// Costs, in about the nanoseconds of one core with AVX-512. Only their ratios to those of column-searches.ts matter.
/** Finding a row to add, or beginning a new one. */
const ROW_COST = 12;
const READ_BYTE_COST = 0.3;
const WRITTEN_BYTE_COST = 0.7;

/** The walks to find: of exactly k edges, or with `upTo` of 1 to k. */
export interface WalksWanted {
  readonly edges: Lists;
  readonly k: bigint;
  readonly upTo: boolean;
}

/** How the work stands between two passes. */
export interface Outlook {
  readonly length: bigint;
  /** The cost of going on to this length, judged by the size of the rows and how it grows. */
  readonly costUpTo: (length: number) => number;
  readonly bytesInUse: number;
}

/** Is asked before each pass whether to give up. */
type GivesUp = (outlook: Outlook) => boolean;

/** The share of the work that is done at each length. Up to a thousand edges it is mostly steps, and then doublings. */
function shareOfWork(k: bigint): (length: bigint) => number {
  if (k <= 1024n) return (length) => Math.min(Number(length) / Number(k), 1);
  const bits = (value: bigint): number => (value < 2n ** 64n ? Math.log2(1 + Number(value)) : value.toString(2).length);
  const total = bits(k);
  return (length) => Math.min(bits(length) / total, 1);
}

/** The rows of the walks of some length, on their way to k edges. */
class Walks implements Outlook {
  readonly #edges: RowLists;
  readonly #edgeCount: number;
  readonly #maker: RowMaker;
  readonly #share: (length: bigint) => number;
  readonly #progress: Progress;
  readonly #keepShorter: boolean;
  /** How many times as long the last step or doubling made the walks. */
  #lastStretch = 2;
  rows: CompressedRows;
  /** The rows before the last step or doubling. */
  before: CompressedRows;
  /** Earlier rows that are kept to see whether they come again. */
  checkpoint: CompressedRows | undefined;
  length: bigint;
  /** The unions of a doubling, when they were last counted. */
  doublingUnions = 0;

  constructor({ edges, k, upTo: keepShorter }: WalksWanted, maker: RowMaker, progress: Progress) {
    this.#edges = inBatches(edges);
    this.#edgeCount = edges.targets.length;
    this.#maker = maker;
    this.#keepShorter = keepShorter;
    this.#progress = progress;
    this.#share = shareOfWork(k);
    const followed = followedLength(edges, k);
    this.length = BigInt(followed);
    this.rows = maker.walk(this.#edges, followed, keepShorter, partOf(progress, 0, this.#share(this.length)));
    this.before = this.rows;
  }

  get nodeCount(): number {
    return this.#edges.rowCount;
  }

  /** A doubling goes through every column of a row, so a stripe cannot make one. */
  get holdsAllColumns(): boolean {
    return this.#maker.stripe.width === this.nodeCount;
  }

  get bytesInUse(): number {
    const inUse = new Set([this.rows, this.before, this.checkpoint ?? this.rows]);
    return [...inUse].reduce((bytes, rows) => bytes + rows.starts.byteLength + 4 * usedCells(rows), 0);
  }

  readonly costUpTo = (length: number): number => {
    const now = Number(this.length);
    // Take the size of the rows to be a power of the length, rising or falling as in the last pass. That is trusted no
    // further than twice the present length, and the size there stands for all the passes to come.
    const sizeRatio = usedCells(this.rows) / Math.max(usedCells(this.before), 1);
    const ahead = now < LEAST_DOUBLED_LENGTH ? now + 1 : Math.min(Math.max(length / 2, now), 2 * now);
    const passesAhead = Math.log(ahead / now) / Math.log(this.#lastStretch);
    const denseBytes = this.nodeCount * (this.#maker.stripe.width / 8 + 4 * HEADER_CELLS);
    const bytes = Math.min(4 * usedCells(this.rows) * sizeRatio ** passesAhead, denseBytes);
    const passCost = (unions: number): number =>
      ROW_COST * (unions + this.nodeCount) + bytes * (WRITTEN_BYTE_COST + (READ_BYTE_COST * unions) / this.nodeCount);
    const bySteps = (length - now) * passCost(this.#edgeCount);
    if (!this.holdsAllColumns) return bySteps;
    // Before any count, a doubling is taken to cost what the steps so far would.
    const unions = DOUBLING_UNION_COST * this.doublingUnions || now * this.#edgeCount;
    return Math.min(bySteps, Math.max(Math.log2(length / now), 1) * passCost(unions));
  };

  /** Returns whether the rows changed. */
  step(): boolean {
    return this.#advance(this.#edges, this.rows, this.#keepShorter, this.length + 1n);
  }

  /** The unions that a doubling may take and still be cheaper than steps. It is 0 where none can or should be made. */
  get unionsToSpare(): number {
    if (this.length < LEAST_DOUBLED_LENGTH || !this.holdsAllColumns) return 0;
    return (Number(this.length) * Math.max(this.#edgeCount, 1)) / DOUBLING_UNION_COST;
  }

  /** Doubles the length by uniting the rows that `write` lists; or with `groups`, the groups of rows that it lists. */
  double(write: ListWriter, groups?: RowGroups): void {
    const { before, rows } = this;
    const lists = writtenLists(this.nodeCount, write);
    const source = groups ? this.#maker.unite(inBatches(groups.members()), rows, false, noProgress) : rows;
    // `write` may read `before`, so that is let go only afterwards.
    this.before = rows;
    this.#advance(lists, source, false, 2n * this.length);
    this.#release(before);
    this.#release(source);
  }

  setCheckpoint(): void {
    const old = this.checkpoint;
    this.checkpoint = this.rows;
    if (old) this.#release(old);
  }

  #release(rows: CompressedRows): void {
    if (rows !== this.rows && rows !== this.before && rows !== this.checkpoint) this.#maker.drop(rows);
  }

  #advance(lists: RowLists, source: CompressedRows, includeListed: boolean, length: bigint): boolean {
    const old = this.before;
    this.before = this.rows;
    this.#release(old);
    const progress = this.#progress;
    const part = progress === noProgress ? progress : partOf(progress, this.#share(this.length), this.#share(length));
    this.rows = this.#maker.unite(lists, source, includeListed, part);
    this.#lastStretch = Number(length) / Number(this.length);
    this.length = length;
    return !sameRows(this.rows, this.before);
  }
}

function walksUpTo(walks: Walks, k: bigint, givesUp: GivesUp): CompressedRows | undefined {
  // Each length is reached by a step, so the last two sets of rows differ by the nodes at exactly that distance.
  // What lies within twice the distance of a node is within that distance of the node or of one of those.
  const lengths: bigint[] = [];
  for (let length = k; length > 0n; length = (length - 1n) / 2n) lengths.unshift(length);
  for (const length of lengths) {
    const { rows, before, unionsToSpare } = walks;
    const write: ListWriter = (row, out, at) => {
      out[at] = row;
      return listRowWithout(rows, before, row, out, at + 1);
    };
    if (unionsToSpare > 0) walks.doublingUnions = estimateUnions(walks.nodeCount, write);
    if (walks.doublingUnions < unionsToSpare) {
      if (givesUp(walks)) return undefined;
      walks.double(write);
    }
    while (walks.length < length) {
      if (givesUp(walks)) return undefined;
      if (!walks.step()) return walks.rows;
    }
  }
  return walks.rows;
}

/** Counts the unions of a doubling, and gives the doubling if it is cheaper than steps. */
function exactDoubling(walks: Walks, maker: RowMaker): (() => void) | undefined {
  const { rows, nodeCount, unionsToSpare } = walks;
  if (unionsToSpare === 0) return undefined;
  const groups = new RowGroups(nodeCount);
  const listBits: ListWriter = (row, out, at) => listRow(rows, row, out, at);
  const listGroups: ListWriter = (row, out, at) => groups.listRow(rows, row, out, at);
  const byBits = estimateUnions(nodeCount, listBits);
  // Each level of groups takes a union and a list entry for each row. Their rows are at most as large as these again.
  const groupsFit = groups.levels * (rows.starts.byteLength + 4 * usedCells(rows)) * 2 < maker.budget;
  const byGroups = groupsFit ? groups.levels * nodeCount + estimateUnions(nodeCount, listGroups) : Infinity;
  walks.doublingUnions = Math.min(byBits, byGroups);
  if (walks.doublingUnions >= unionsToSpare) return undefined;
  return byGroups < byBits ? () => walks.double(listGroups, groups) : () => walks.double(listBits);
}

/** If the rows come again after p steps, it leaves out multiples of p. */
function walksOf(walks: Walks, k: bigint, maker: RowMaker, givesUp: GivesUp): CompressedRows | undefined {
  // `withinHops` may take a step for each node, so this is never refused a k of that order.
  const mayRefuse = !walks.holdsAllColumns && k > 4 * walks.nodeCount + MOST_STEPS_IN_STRIPE;
  for (let shift = BigInt(k.toString(2).length - 1); shift >= 0n; shift--) {
    const double = exactDoubling(walks, maker);
    if (double && givesUp(walks)) return undefined;
    double?.();
    const checkpointLength = walks.length;
    if (checkpointLength >= LEAST_DOUBLED_LENGTH) walks.setCheckpoint();
    while (walks.length < k >> shift) {
      if (givesUp(walks)) return undefined;
      if (!walks.step()) return walks.rows;
      if (walks.checkpoint && sameRows(walks.rows, walks.checkpoint)) {
        for (let left = (k - walks.length) % (walks.length - checkpointLength); left > 0n; left--) walks.step();
        return walks.rows;
      }
      if (mayRefuse && walks.length > MOST_STEPS_IN_STRIPE) {
        const cause = `These powers do not repeat within ${formatCount(MOST_STEPS_IN_STRIPE)} steps`;
        throw failure('BITWALK_LIMIT', `${cause}, so a higher one cannot be taken in stripes; raise maxBytes.`);
      }
    }
  }
  return walks.rows;
}

/** The rows of the walks, for k of at least 1; or undefined if it gave up. */
export function walksByRows(
  wanted: WalksWanted,
  maker: RowMaker,
  progress: Progress,
  givesUp: GivesUp,
): CompressedRows | undefined {
  const walks = new Walks(wanted, maker, progress);
  return wanted.upTo ? walksUpTo(walks, wanted.k, givesUp) : walksOf(walks, wanted.k, maker, givesUp);
}
