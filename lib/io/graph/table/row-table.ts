// A table whose rows come as strings, because they are not plain lines: those in a frame, and JSON's records.
import { maxBytes } from '../../../support/memory.js';
import { describe } from '../../../support/text.js';
import { bad, NO_LINE } from '../../text/fault.js';
import { MAX_COLUMNS } from '../lines/records.js';
import { namesAsked } from '../options.js';
import type { ReaderSetting } from '../reader.js';
import { findColumn, namesKind, referenceOf } from './column-names.js';
import { planTable, type TablePlan } from './plan.js';
import { refusal } from './refusal.js';
import { EVIDENCE_ROWS, type Row, rowOf } from './sample.js';
import { BARE } from './sides.js';
import { type RowView, TableEdges } from './table-edges.js';

/** Text, or a value of JSON's that holds others. That is one node if it `isWhole`, and else as many as it lists. */
export type Cell = string | { text: string; labels(isWhole: boolean): string[] };

/** Rows wait on the heap until their columns are settled. A cell takes about 40 bytes besides its text. */
const [MOST_WAITING_BYTES, CELL_BYTES] = [2 ** 25, 40];
const LONGEST_KEY = 256;

const textOf = (cell: Cell = ''): string => (typeof cell === 'string' ? cell : cell.text);

export class RowTable implements RowView {
  header: Row | undefined;
  private edges: TableEdges | undefined;
  private cells: readonly Cell[] = [];
  private waiting: (readonly Cell[])[] = [];
  private room = Math.min(MOST_WAITING_BYTES, maxBytes() / 2);
  private nextTry = EVIDENCE_ROWS;
  /** For records, whose keys are the columns: the place of each, and those that only an option has named so far. */
  private readonly columnOfKey = new Map<string, number>();
  private readonly unseenKeys = new Set<string>();
  private plannedWidth = 0;

  /** `isBare` says whether a label stood without quotes. */
  constructor(
    private readonly setting: ReaderSetting,
    private readonly isBare: (label: string) => boolean,
  ) {}

  /** The column of a record's key, which is added if it is new and there is room. */
  columnOf(key: string): number | undefined {
    if (this.unseenKeys.size > 0) this.unseenKeys.delete(key);
    const known = this.columnOfKey.get(key);
    if (known !== undefined || key.length > LONGEST_KEY || this.columnOfKey.size === MAX_COLUMNS) return known;
    const column = (this.header ??= rowOf([], 1)).cells.push(key) - 1;
    this.columnOfKey.set(key, column);
    if (this.edges && namesKind(key)) this.edges.plan.kind ??= column;
    return column;
  }

  add(cells: readonly Cell[]): void {
    if (this.edges) {
      this.cells = cells;
      if (this.edges.plan.filter?.keeps(this) ?? true) this.edges.addRow(this);
      return;
    }
    this.setting.sink.spend(cells.length);
    this.waiting.push(cells);
    this.room -= CELL_BYTES * (cells.length + 1) + 2 * cells.map(textOf).join('').length;
    if (this.room < 0) this.start(this.forcePlan());
    else if (this.waiting.length === this.nextTry) this.tryPlan();
  }

  text(column: number): string {
    return textOf(this.cells[column]);
  }

  nodes(column: number, side: number): number[] {
    const { sink } = this.setting;
    const { sides, plan } = this.edges as TableEdges;
    const cell = this.cells[column] ?? '';
    const nodeOf = (label: string): number => sides.mark(sink.node(label), this.isBare(label) ? side | BARE : side);
    if (typeof cell === 'string') return cell ? [nodeOf(cell)] : [];
    const [own, list] = [plan.from, column].map((end) => this.header?.cells[end] ?? '');
    if (cell.text && !this.text(plan.from) && referenceOf(list)) {
      const remedy = 'give it one, or name a key that every record has with the from option (--from)';
      throw bad(`a record with ${describe(list)} has no ${describe(own)}; ${remedy}`, NO_LINE);
    }
    // Ids that are lists, as `[0, 1]`, stand at both ends, under names that are not plural.
    const isSingle = (end: number): boolean => !/(s|children)$/.test(this.header?.cells[end] ?? '');
    const areIds =
      typeof this.cells[plan.from] === 'object' &&
      isSingle(plan.from) &&
      (typeof this.cells[plan.to[0]] === 'object' || !this.text(plan.to[0]));
    return cell.labels(areIds && isSingle(column)).map(nodeOf);
  }

  /** `formatName` follows "Read as". */
  finish(formatName: string): void {
    const edges = this.edges ?? this.start(this.plan());
    const { top, from, to } = edges.plan;
    const cells = this.header?.cells ?? [];
    if (cells.length > this.plannedWidth || this.unseenKeys.size > 0) {
      // Keys that came late might have settled the table otherwise.
      const header = rowOf(
        cells.map((key) => (this.unseenKeys.has(key) ? '' : key)),
        1,
      );
      const late = planTable({ ...top, header, rows: [] });
      if (edges.plan.shape !== 'parents' && String([late.from, late.to]) !== String([from, to]))
        throw refusal(top, 'keys that first come far down the file may hold the edges', late);
    }
    edges.finish(formatName);
  }

  private plan(): TablePlan {
    const { options } = this.setting;
    const { waiting } = this;
    const sample =
      waiting.length > EVIDENCE_ROWS
        ? [...waiting.slice(0, EVIDENCE_ROWS / 2), ...waiting.slice(-EVIDENCE_ROWS / 2)]
        : waiting;
    return planTable({
      options,
      header: this.header,
      rows: sample.map((cells) => rowOf(Array.from(cells, textOf), 1)),
    });
  }

  /** A later record may bring the keys that matter, so records wait while only a shape settles them, or nothing does. */
  private tryPlan(): void {
    if (this.columnOfKey.size === 0) return void this.start(this.plan());
    this.nextTry *= 2;
    let plan: TablePlan;
    try {
      plan = this.plan();
    } catch {
      return; // The last try gives the error.
    }
    if (plan.shape === undefined || plan.shape === 'parents') this.start(plan);
  }

  private forcePlan(): TablePlan {
    for (const key of this.columnOfKey.size > 0 ? namesAsked(this.setting.options) : []) {
      if (findColumn(this.header?.cells ?? [], key) < 0 && this.columnOf(key)) this.unseenKeys.add(key);
    }
    return this.plan();
  }

  private start(plan: TablePlan): TableEdges {
    this.edges = new TableEdges(this.setting, plan);
    this.plannedWidth = this.header?.cells.length ?? 0;
    for (const cells of this.waiting.splice(0)) this.add(cells);
    return this.edges;
  }
}
