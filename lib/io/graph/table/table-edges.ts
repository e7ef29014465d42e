// Takes a table's rows to the sink, and when all are in, checks that they bear out the plan.
import { counted, describe } from '../../../support/text.js';
import { ambiguous, bad, NO_LINE } from '../../text/fault.js';
import { NodeTexts } from '../node-texts.js';
import type { ReaderSetting } from '../reader.js';
import { NO_KIND } from '../sink.js';
import { applyMeanings } from './cell-meanings.js';
import { isNumeric, isWeight, startsWithInteger } from './cell-words.js';
import { idSpaceOf, namesParent, referenceOf, roleOf } from './column-names.js';
import { columnsOf } from './columns.js';
import type { TablePlan } from './plan.js';
import { refusal } from './refusal.js';
import { isVocabulary, MOST_KINDS_AMONG_NUMBERS, NO_SHAPE } from './shapes.js';
import { BOTH_ENDS, Sides, SOURCE, TARGET } from './sides.js';

const MOST_LISTED_COLUMNS = 12;

/** One row, however the file spells it. */
export interface RowView {
  text(column: number): string;
  /** Adds the nodes of a cell, marks them as seen at one end, and returns them. */
  nodes(column: number, side: number): number[];
}

/** Whether a cell of Gephi's `Type` column makes its edge go both ways. */
export const saysBothWays = (type: string): boolean => /^(undirected|mutual)$/i.test(type);

export class TableEdges {
  readonly sides: Sides;
  /** The rows that gave an edge. */
  edgeRows = 0;
  hasUndirectedRows = false;
  private roots = 0;
  private emptyRows = 0;
  /** Only for a table that gives each id a type, as `user_type,user_id` does. */
  readonly types: NodeTexts | undefined;

  constructor(
    private readonly setting: ReaderSetting,
    readonly plan: TablePlan,
    private readonly isUndirected = false,
  ) {
    this.sides = new Sides(setting.sink);
    if (plan.types.some((column) => column >= 0)) this.types = new NodeTexts();
    if (plan.shape === 'triples') setting.sink.ifTooManyKinds = () => this.refusal(NO_SHAPE);
  }

  /**
   * Adds a row that the filter has kept, and returns its first node. One that lacks an end gives a node with no edge,
   * such as the root of a tree.
   */
  addRow(row: RowView): number {
    const { sink } = this.setting;
    const { to, kind, direction, name, weights } = this.plan;
    if (weights) for (const column of weights) this.checkWeight(row.text(column));
    const sources = this.nodesAt(row, 0);
    const targets = to.length === 1 ? this.nodesAt(row, 1) : to.flatMap((_, i) => this.nodesAt(row, i + 1));
    if (name >= 0 && sources.length === 1 && sink.names?.name(sources[0], row.text(name)))
      throw bad(`the node ${describe(row.text(this.plan.from))} has two names; leave out the names option`, NO_LINE);
    if (sources.length === 0 || targets.length === 0) {
      if (sources.length + targets.length > 0) this.roots++;
      else this.emptyRows++;
      return sources[0] ?? targets[0];
    }
    const bothWays = this.isUndirected || (direction >= 0 && saysBothWays(row.text(direction)));
    this.hasUndirectedRows ||= bothWays;
    this.edgeRows++;
    sink.connect(sources, targets, bothWays, kind === undefined ? NO_KIND : sink.kind(row.text(kind)));
    return sources[0];
  }

  /** One id of two types would be two nodes under one label. A `type` of -1 is none. */
  setType(node: number, type: number): void {
    const { types } = this;
    const before = types && type >= 0 ? types.set(node, type) : -1;
    if (before < 0) return;
    const [id, one, other] = [this.setting.sink.labels.at(node), types?.text(before), types?.text(type)].map(describe);
    throw ambiguous(
      `the id ${id} has the types ${one} and ${other}, which are two nodes; join type and id in one column`,
      NO_LINE,
    );
  }

  checkWeight(cell: string): void {
    if (!isWeight(cell)) throw this.refusal(`${describe(cell)} stands where other rows have a weight`);
  }

  refusal(cause: string): Error {
    const { top, from, to } = this.plan;
    return refusal(top, cause, this.plan.shape === 'pairs' ? { from, to } : undefined);
  }

  /** `formatName` follows "Read as". */
  finish(formatName: string): void {
    const { sink, options } = this.setting;
    const { top, from, to, kind, filter } = this.plan;
    const names = [from, to[0]].map((column) => top.header?.cells[column] ?? '');
    this.checkPlan(names);
    const roots = this.roots + applyMeanings(this.setting, this.sides, names);
    const used = [from, ...to, kind, this.plan.name, this.hasUndirectedRows ? this.plan.direction : -1];
    const leftOut = columnsOf(top)
      .map(({ position }) => position)
      .filter((column) => !used.includes(column));
    const remarks = [
      // A row with no dependencies or children is no root.
      roots > 0 && (namesParent(names[1]) || !referenceOf(names[1])) && counted(roots, 'root'),
      filter?.report(sink, 'row'),
      this.hasUndirectedRows && 'undirected edges go both ways',
      this.emptyRows > 0 && `${counted(this.emptyRows, 'row')} with neither end left out`,
    ].filter((remark) => typeof remark === 'string');
    const wereAsked = options.from !== undefined && options.to !== undefined;
    const arePlain = top.header ? roleOf(names[0]) === 'from' && roleOf(names[1]) === 'to' : from === 0 && to[0] === 1;
    const isRoutine = remarks.length === 0 && (wereAsked || (arePlain && leftOut.length === 0));
    const columns = `columns ${this.list([from])} → ${this.list(to)}${kind === undefined ? '' : `, with kinds in ${this.list([kind])}`}`;
    if (leftOut.length > 0) remarks.push(`left out ${leftOut.length > 1 ? 'columns' : 'column'} ${this.list(leftOut)}`);
    sink.noteFormat(`${[`Read as ${formatName}: ${columns}`, ...remarks].join('; ')}.`, isRoutine);
  }

  private checkPlan(names: readonly string[]): void {
    const { sides, edgeRows } = this;
    const { top, shape, parents } = this.plan;
    const isNamed = (name: string): unknown => roleOf(name) ?? referenceOf(name);
    const hasOnlyRoots = shape === 'pairs' && this.roots > 0 && !top.options.nulls && !names.some(isNamed);
    if (edgeRows === 0 && (hasOnlyRoots || (this.emptyRows > 0 && this.roots === 0 && columnsOf(top).length > 2)))
      throw refusal(top, 'no row has a node at both ends, so this is not a table of edges', null);
    const hasOnlyOutsiders = shape === 'parents' && sides.count(TARGET) > 0 && sides.count(BOTH_ENDS) === 0;
    if (hasOnlyOutsiders && (sides.count(SOURCE) === 0 || !this.mayReferToRows()))
      throw this.refusal(`${describe(names[1])} refers to nothing in ${describe(names[0])}`);
    const isOdd = (label: string): boolean =>
      startsWithInteger(label) !== (parents === 'numbers') && !top.options.nulls?.includes(label);
    if (parents && sides.find(1, sides.isOnlyAt(TARGET), isOdd).length > 0)
      throw this.refusal(`${describe(names[1])} holds both words and numbers`);
    if (shape === 'parents') this.refuseSuffixedIds();
    if (shape === 'triples' && edgeRows + this.roots > 0 && !this.areTriples()) throw this.refusal(NO_SHAPE);
    if (top.options.kind !== undefined && !top.header && edgeRows > 0 && this.setting.sink.kinds.length === 0)
      throw bad('no row has anything in the column that the kind option gives');
    // Neo4j lets each type of node have ids of its own, so that person 1 is not film 1.
    const [one, other] = names.map(idSpaceOf);
    if (one && other && one !== other && top.options.from === undefined && sides.count(BOTH_ENDS) > 0)
      throw refusal(top, 'the two columns have ids of different types, and some id is in both; rename one side', null);
  }

  /** Among whole-number ids, planners write `2FS+1d` for task 2 with a lag. */
  private refuseSuffixedIds(): void {
    const { sides } = this;
    const isPlain = (label: string): boolean => isNumeric(label) || !sides.of(/^\d+(?=[a-z])/i.exec(label)?.[0] ?? '');
    const [label] = sides.find(1, sides.isOnlyAt(TARGET), (parent) => !isPlain(parent));
    if (!label || sides.words(1, SOURCE).length > 0) return;
    const remedy = 'Leave only the id, or to keep it as a node, give the from and to options (--from, --to)';
    throw ambiguous(`${describe(label)} may be an id with more after it. ${remedy}`);
  }

  private areTriples(): boolean {
    const { sides } = this;
    const { kinds, labels } = this.setting.sink;
    const ends = [sides.count(SOURCE), sides.count(TARGET)];
    if (this.roots > 0 || kinds.some((kind) => isNumeric(kind) || labels.find(kind) >= 0)) return false;
    if (!isVocabulary(kinds.length, this.edgeRows, ends, sides.count(BOTH_ENDS) > 0)) return false;
    // Rows that all end in a number may as well be edges with weights.
    if (sides.words(1, TARGET, isWeight).length > 0) return true;
    return sides.words(1, BOTH_ENDS).length === 0 && kinds.length <= Math.min(ends[1], MOST_KINDS_AMONG_NUMBERS);
  }

  /** Whether the parents are nulls, floats or lists, and so may be rows although no label is at both ends. */
  private mayReferToRows(): boolean {
    const { top, from, to } = this.plan;
    const [key, reference] = [from, to[0]].map((end) => columnsOf(top).find(({ position }) => position === end));
    return !key || !reference || reference.distinct.size < 2 || key.shared(reference) > 0;
  }

  /** The nodes at one end of a row: 0 for `from`, and then each `to`. */
  private nodesAt(row: RowView, end: number): number[] {
    const { from, to, types } = this.plan;
    const nodes = end === 0 ? row.nodes(from, SOURCE) : row.nodes(to[end - 1], TARGET);
    const type = types[end] < 0 ? '' : row.text(types[end]);
    if (type) for (const node of nodes) this.setType(node, this.types?.texts.add(type) ?? -1);
    return nodes;
  }

  /** Some columns by name, in quotes unless that is one plain word, or else by number. */
  private list(columns: readonly number[]): string {
    const names = columns.slice(0, MOST_LISTED_COLUMNS).map((column) => {
      const name = this.plan.top.header?.cells[column];
      return !name ? column + 1 : /^\p{L}[\p{L}\p{N}_]{0,60}$/u.test(name) ? name : describe(name);
    });
    return names.join(', ') + (columns.length > names.length ? ', …' : '');
  }
}
