// Takes the ends of a table's rows to the sink, and keeps what is needed to judge them when all are in.
import { allocate } from '../../../support/memory.js';
import { counted } from '../../../support/text.js';
import { nameForNote } from '../wording.js';
import { fileError } from '../../file-error.js';
import type { ReaderSetting } from '../reader.js';
import type { GraphSink } from '../sink.js';
import type { ParseOptions } from '../options.js';
import { interpretCells, SOURCE, TARGET } from './cell-meanings.js';
import { idSpaceOf, namesParent, roleOf } from './column-names.js';
import type { TablePlan } from './plan.js';

export class TableEdges {
  /** Rows that the `where` option left out. */
  unwantedRows = 0;
  /** Rows in which both ends are empty. */
  emptyRows = 0;
  private readonly file: string;
  private readonly sink: GraphSink;
  /** For each node, the columns that it was seen in. */
  private sides = new Uint8Array(64);
  private roots = 0;
  private hasUndirectedRows = false;

  constructor(
    { head, sink }: ReaderSetting,
    private readonly options: ParseOptions,
  ) {
    this.file = head.file;
    this.sink = sink;
  }

  add(source: number, target: number, bothWays: boolean): void {
    if (source >= this.sides.length || target >= this.sides.length) this.grow();
    this.sides[source] |= SOURCE;
    this.sides[target] |= TARGET;
    this.hasUndirectedRows ||= bothWays;
    this.sink.edge(source, target, bothWays);
  }

  /** As `add` for many rows, whose ends alternate in `nodes`. Marking them in a loop of its own overlaps its cache misses. */
  addRows(nodes: Int32Array, rows: number, bothWays: Uint8Array): void {
    if (this.sink.builder.count > this.sides.length) this.grow();
    const { sides, sink } = this;
    this.hasUndirectedRows ||= bothWays.subarray(0, rows).includes(1);
    for (let row = 0; row < rows; row++) {
      sides[nodes[2 * row]] |= SOURCE;
      sides[nodes[2 * row + 1]] |= TARGET;
    }
    for (let row = 0; row < rows; row++) sink.edge(nodes[2 * row], nodes[2 * row + 1], bothWays[row] === 1);
  }

  /** For a row in which the other end is empty. */
  addRoot(node: number, isSource: boolean): void {
    if (node >= this.sides.length) this.grow();
    this.sides[node] |= isSource ? SOURCE : TARGET;
    this.roots++;
  }

  isInBothColumns(node: number): boolean {
    return this.sides[node] === (SOURCE | TARGET);
  }

  /** Settles what the labels mean. Returns the number of roots. */
  interpret(parentSide = 0, mayBeOurs = false): number {
    const { file, options, sides } = this;
    // We never write an empty cell, and one may come far below the lines that looked like ours.
    const hasGaps = this.roots > 0;
    const table = { file, options, sides, parentSide, hasGaps, mayBeOurs: mayBeOurs && !hasGaps };
    return this.roots + interpretCells(table, this.sink);
  }

  /** As `interpret`, with the checks and notes that go with columns. `formatName` follows "Read as". */
  finish(formatName: string, plan: TablePlan, mayBeOurs = false): void {
    const { sink, unwantedRows, emptyRows } = this;
    const { header, from, to, ifConstant, activeColumn } = plan;
    if (ifConstant && (this.countOn(SOURCE) === 1 || this.countOn(TARGET) === 1)) throw ifConstant;
    const names = [from, to].map((column) => header?.cells[column] ?? '');
    this.refuseClashingIds(names, header?.line);
    const [source, target] = [from, to].map((column, i) => (names[i] ? nameForNote(names[i]) : column + 1));
    const wereAsked = this.options.from !== undefined && this.options.to !== undefined;
    const arePlain = header ? roleOf(names[0]) === 'from' && roleOf(names[1]) === 'to' : from === 0 && to === 1;
    const isRoutine = wereAsked || (arePlain && plan.width <= 2);
    const roots = this.interpret([SOURCE, TARGET][names.findLastIndex(namesParent)], mayBeOurs);
    const remarks = [
      roots > 0 && counted(roots, 'root'),
      plan.filter && `${counted(unwantedRows, 'row')} left out by the where option`,
      this.hasUndirectedRows && 'undirected edges go both ways',
      emptyRows > 0 && `${counted(emptyRows, 'row')} with neither end left out`,
    ].filter((remark) => typeof remark === 'string');
    const sentence = [`Read as ${formatName}: columns ${source} → ${target}`, ...remarks].join('; ');
    sink.noteFormat(`${sentence}.`, isRoutine && remarks.length === 0);
    if (activeColumn) {
      const column = nameForNote(activeColumn);
      sink.note(
        `Rows count whatever their column ${column} says. The where option (--where ${column}=1) chooses some.`,
      );
    }
  }

  /** Neo4j lets each kind of node have ids of its own, so that person 1 is not film 1. */
  private refuseClashingIds(names: readonly string[], line: number | undefined): void {
    const [one, other] = names.map(idSpaceOf);
    if (one === other || !one || !other || this.options.from !== undefined || !this.sides.includes(SOURCE | TARGET))
      return;
    const cause =
      'the two columns have ids of different kinds, and some id is in both. ' +
      'Rename one side, or to read both as one kind, name the columns with from and to (--from, --to)';
    throw fileError(this.file, line, cause, 'BITWALK_AMBIGUOUS_FILE');
  }

  private countOn(side: number): number {
    return this.sides.reduce((count, sides) => count + (sides & side ? 1 : 0), 0);
  }

  private grow(): void {
    const larger = allocate(Uint8Array, 2 * this.sink.builder.count, 'Numbering the nodes');
    larger.set(this.sides);
    this.sides = larger;
  }
}
