// The pairs of one relation that another lacks. The two may number their nodes differently, so the other's rows are
// first put into this one's columns, by unions of rows. Most then come out equal in memory, and need no subtracting.
import type { Job } from '../../jobs/definition.js';
import { ReusedArrays } from '../../memory/reused-arrays.js';
import type { CompressedRows } from '../../rows/compressed-rows.js';
import { countRow, listRow, rowHas } from '../../rows/read-rows.js';
import { subtractRows } from '../../rows/subtract-rows.js';
import { allocate, maxBytes, unlessFull } from '../../support/memory.js';
import { noProgress, partOf, type Progress } from '../../support/progress.js';
import { filtered, sortWith } from '../../support/typed-lists.js';
import { buildAdjacency } from '../core/adjacency.js';
import { inOrder, invert } from '../core/components.js';
import { type LabelData, Labels } from '../labels/labels.js';
import { bitOf, countPairs, type Layout, type RelationData, rowOf } from '../pairs/relation-data.js';
import { RowGroups } from '../pairs/row-groups.js';
import { inBatches, RowMaker } from '../pairs/row-maker.js';
import { estimateUnions, type ListWriter, writtenLists } from '../pairs/written-lists.js';

const WHAT = 'The difference';
const NONE = -1;
/** Looking one pair up costs about as much as this many unions. */
const UNIONS_A_LOOKUP = 2;
/** Some seconds. Where the rows do not fit, more lookups than this would be no better than a refusal. */
const MOST_LOOKUPS_FOR_MEMORY = 2 ** 28;

/** The node among `others` with the same label, or NONE. A number and its text match where neither graph has both. */
function matchNode(node: number, own: Labels, others: Labels): number {
  const label = own.at(node);
  // `find` takes a number for its text, but no text for a number.
  const match = others.find(label);
  if (typeof label === 'number') {
    return match !== NONE && others.at(match) !== label && own.find(String(label)) >= 0 ? NONE : match;
  }
  const number = match === NONE ? Number(label) : NaN;
  return !Number.isNaN(number) && String(number) === label && own.find(number) === node ? others.find(number) : match;
}

function matchNodes(own: Labels, others: Labels): Int32Array {
  const matches = allocate(Int32Array, own.count, WHAT);
  for (let node = 0; node < own.count; node++) matches[node] = own === others ? node : matchNode(node, own, others);
  return matches;
}

/** The rows of a difference: row r is row `own[r]` of one relation, without row `others[r]` of the other, or NONE. */
interface RowPairs {
  readonly layout: Layout | undefined;
  readonly own: Uint32Array;
  readonly others: Int32Array;
}

/** Adjacent nodes share a row of the difference if they do in both relations. */
function pairRows(data: RelationData, otherRowOf: Int32Array): RowPairs {
  const { nodeCount, layout, stripe, question } = data;
  if (!layout) return { layout, own: inOrder(nodeCount), others: otherRowOf };
  let { nodeAt, columnOf } = layout;
  // In a closure, the nodes that share a row have equal columns too, and so may change places to come together.
  if (question?.kind === 'closure' && stripe.width === nodeCount) {
    nodeAt = nodeAt.slice();
    for (let from = 0, to = 1; from < nodeCount; from = to++) {
      while (to < nodeCount && layout.rowOf[nodeAt[to]] === layout.rowOf[nodeAt[from]]) to++;
      let next = from + 1;
      while (next < to && otherRowOf[nodeAt[next]] === otherRowOf[nodeAt[from]]) next++;
      if (next < to) sortWith(nodeAt.subarray(from, to), (a, b) => otherRowOf[a] - otherRowOf[b]);
    }
    columnOf = invert(nodeAt, allocate(Uint32Array, nodeCount, WHAT));
  }
  const [rows, own] = [allocate(Uint32Array, nodeCount, WHAT), allocate(Uint32Array, nodeCount, WHAT)];
  const others = allocate(Int32Array, nodeCount, WHAT);
  let last = -1;
  for (let column = 0; column < nodeCount; column++) {
    const node = nodeAt[column];
    if (last < 0 || own[last] !== layout.rowOf[node] || others[last] !== otherRowOf[node]) {
      own[++last] = layout.rowOf[node];
      others[last] = otherRowOf[node];
    }
    rows[node] = last;
  }
  return { layout: { rowOf: rows, columnOf, nodeAt }, own: own.subarray(0, last + 1), others };
}

class Subtraction {
  readonly #pairs: RowPairs;
  /** For each bit of a row, the bit that stands for the same node in the other's rows, or NONE. */
  readonly #otherBitOf: Int32Array;

  constructor(
    private readonly data: RelationData,
    private readonly other: RelationData,
    matches: Int32Array,
  ) {
    const { first, width } = data.stripe;
    this.#pairs = pairRows(
      data,
      matches.map((match) => (match === NONE ? NONE : rowOf(other, match))),
    );
    const nodeAt = this.#pairs.layout?.nodeAt;
    this.#otherBitOf = allocate(Int32Array, width, WHAT).map((_, bit) => {
      const match = matches[nodeAt ? nodeAt[first + bit] : first + bit];
      return match === NONE ? NONE : bitOf(other, match);
    });
  }

  run(progress: Progress): RelationData {
    const { nodeCount, stripe } = this.data;
    const arrays = new ReusedArrays();
    const maker = new RowMaker(stripe, maxBytes(), arrays);
    const { own } = this.#pairs;
    const lookups = estimateUnions(own.length, (row) => countRow(this.data.rows, own[row]), 0);
    let done = 0;
    const byRows = (): CompressedRows | undefined => this.#byRows(maker, lookups, (share) => progress((done = share)));
    let rows = lookups > MOST_LOOKUPS_FOR_MEMORY ? byRows() : unlessFull(byRows);
    if (!rows) maker.dropAll();
    rows = maker.finish(rows ?? this.#byLookups(maker, partOf(progress, done, 1)));
    arrays.releaseAll();
    return { question: undefined, nodeCount, rows, layout: this.#pairs.layout, stripe };
  }

  /** Gives undefined if this relation has so few pairs that looking each up is quicker. */
  #byRows(maker: RowMaker, lookups: number, progress: Progress): CompressedRows | undefined {
    const { data, other } = this;
    const { own, others } = this.#pairs;
    const { width } = other.stripe;
    let source = other.rows;
    if (width !== data.stripe.width || this.#otherBitOf.some((otherBit, bit) => otherBit !== bit)) {
      const groups = new RowGroups(width);
      const rowCount = other.rows.starts.length - 1;
      const listGroups: ListWriter = (row, out, at) => groups.listRow(other.rows, row, out, at);
      if (UNIONS_A_LOOKUP * lookups < estimateUnions(rowCount, listGroups, width)) return undefined;
      const ofGroups = maker.unite(inBatches(groups.members()), this.#ownColumns(maker), false, noProgress);
      source = maker.unite(writtenLists(rowCount, listGroups, width), ofGroups, false, partOf(progress, 0, 0.8));
      maker.dropAll(source);
    }
    const lists = inBatches({ offsets: inOrder(own.length + 1), targets: own });
    return maker.make(lists, (batch) => subtractRows(batch, data.rows, source, others), partOf(progress, 0.8, 1));
  }

  /** A row for each of the other's bits, with the column that stands for the same node here. */
  #ownColumns(maker: RowMaker): CompressedRows {
    const { first, width } = this.data.stripe;
    const bits = filtered(inOrder(width), (bit) => this.#otherBitOf[bit] !== NONE);
    const otherBits = bits.map((bit) => this.#otherBitOf[bit]);
    const columns = bits.map((bit) => first + bit);
    const { offsets, targets } = buildAdjacency(Math.max(this.other.stripe.width, first + width), otherBits, columns);
    const lists = { offsets: offsets.subarray(0, this.other.stripe.width + 1), targets };
    return maker.walk(inBatches(lists), 1, false, noProgress);
  }

  /** It needs no memory but the result's. */
  #byLookups(maker: RowMaker, progress: Progress): CompressedRows {
    const { data, other } = this;
    const { own, others } = this.#pairs;
    const listLacking: ListWriter = (row, out, at) => {
      for (let next = at, end = listRow(data.rows, own[row], out, at); next < end; next++) {
        const otherBit = this.#otherBitOf[out[next]];
        const isShared = otherBit !== NONE && others[row] !== NONE && rowHas(other.rows, others[row], otherBit);
        if (!isShared) out[at++] = data.stripe.first + out[next];
      }
      return at;
    };
    return maker.walk(writtenLists(own.length, listLacking, data.stripe.width), 1, false, progress);
  }
}

interface Operand<Names> {
  readonly data: RelationData;
  readonly labels: Names;
}

export function differenceOf(own: Operand<Labels>, other: Operand<Labels>, progress: Progress): RelationData {
  return new Subtraction(own.data, other.data, matchNodes(own.labels, other.labels)).run(progress);
}

export const differenceJob: Job<'difference', Operand<LabelData>[], RelationData> = {
  name: 'difference',
  lane: 'computing',
  run(operands, progress) {
    const [own, other] = operands.map(({ data, labels }) => ({ data, labels: Labels.fromData(labels) }));
    const data = differenceOf(own, other, progress);
    return { ...data, pairCount: countPairs(data) };
  },
  isTiny: (operands) => operands.every(({ data }) => data.nodeCount <= 100),
};
