// How a table's rows become edges, however the file spells its rows: as CSV, in a frame, or as JSON. The options settle
// the columns, or else their names, or else a plain shape.
import { describe } from '../../../support/text.js';
import { bad, NO_LINE } from '../../text/fault.js';
import { MAX_COLUMNS } from '../lines/records.js';
import { RowFilter } from '../row-filter.js';
import { findColumn, namesKind, roleOf, typeColumnOf } from './column-names.js';
import { columnsOf, type Ends, type TableTop } from './columns.js';
import { endsByNames, parentEnds } from './known-names.js';
import { refusal } from './refusal.js';
import { listCells } from './sample.js';
import { endsByShape } from './shapes.js';

export interface TablePlan extends Ends {
  top: TableTop;
  filter: RowFilter<number> | undefined;
  /** Gephi's column that marks an edge as undirected, or -1. */
  direction: number;
  /** For `from` and each `to`, the column that says what type of node it holds, or -1. */
  types: number[];
  /** For the `names` option, the column that names each row's node, or -1. */
  name: number;
}

/** The position of a column that an option names. Digits are a position, unless the header has such a name. */
function askedColumn({ header }: TableTop, asked: string | number): number {
  const named = typeof asked === 'string' && header ? findColumn(header.cells, asked) : -1;
  const column = named >= 0 ? named : Number(asked) - 1;
  if (Number.isInteger(column) && column >= 0 && column < MAX_COLUMNS) return column;
  const known =
    header && Number.isNaN(column)
      ? `the columns are ${listCells(header.cells)}`
      : `positions count from 1 to ${MAX_COLUMNS}`;
  throw bad(`there is no column ${describe(asked)}; ${known}`, NO_LINE);
}

function findEnds(top: TableTop, kind: number | undefined): Ends {
  const from = top.options.from === undefined ? undefined : askedColumn(top, top.options.from);
  const to = (top.options.to === undefined ? [] : [top.options.to].flat()).map((asked) => askedColumn(top, asked));
  if (from !== undefined && to.includes(from)) throw bad('from and to are the same column', NO_LINE);
  if (from !== undefined && to.length > 0) return { from, to };
  const columns = columnsOf(top).filter(({ position }) => position !== kind);
  if (columns.length < 2) throw bad('beside its kinds, the table needs two columns', NO_LINE);
  const asked = from ?? to.at(0);
  const others = columns.filter(({ position }) => position !== from && !to.includes(position));
  const withOther = (other: number): Ends => (from === undefined ? { from: other, to } : { from, to: [other] });
  if (asked !== undefined && others.length === 1) return withOther(others[0].position);
  const reference = columns.find(({ position }) => position === to[0]);
  const named = top.header && to.length < 2 ? endsByNames(top, columns) : undefined;
  const holdsAsked = (ends: Ends): boolean => asked === undefined || ends.from === asked || ends.to[0] === asked;
  const parents = top.header && reference && !(named && holdsAsked(named)) && parentEnds(top, reference, others);
  if (parents) return { ...parents, to };
  const ends = named ?? endsByShape(top, columns);
  if (!holdsAsked(ends) || to.length > 1) throw refusal(top, `${from === undefined ? 'from' : 'to'} is not given`);
  return asked === undefined ? ends : { ...ends, ...withOther(ends.from === asked ? ends.to[0] : ends.from) };
}

/** The `rows` are the first rows of data. */
export function planTable(all: TableTop): TablePlan {
  const { header, options } = all;
  const filterOf = (): TablePlan['filter'] => options.where && new RowFilter(options, (name) => askedColumn(all, name));
  const sampler = filterOf();
  const kept = sampler ? all.rows.filter(({ cells }) => sampler.keeps({ text: (at) => cells[at] ?? '' })) : [];
  // The rows that are kept may all be further down, and then the others must show the shape.
  const top = kept.length > 0 ? { ...all, rows: kept } : all;
  const askedKind = options.kind === undefined ? undefined : askedColumn(top, options.kind);
  const ends = findEnds(top, askedKind);
  const used = [ends.from, ...ends.to];
  const names = (header?.cells ?? []).map((name, column) => (used.includes(column) ? '' : name));
  // Beside `source` and `target`, a name is that of an edge.
  const nameColumns = options.names && !roleOf(header?.cells[ends.from] ?? '') ? ['name', 'label', 'title'] : [];
  const name = nameColumns.map((word) => findColumn(names, word)).find((at) => at >= 0) ?? -1;
  if (options.names && name < 0)
    throw bad('the names option needs a row for each node, with a name, label or title', NO_LINE);
  // Adding to the object is several times quicker than spreading it into another.
  return Object.assign(ends, {
    kind: askedKind ?? ends.kind ?? (names.some(namesKind) ? names.findIndex(namesKind) : undefined),
    top,
    filter: filterOf(),
    direction: findColumn(names, 'type'),
    types: used.map((column) => (header && options.format !== 'edgelist' ? typeColumnOf(header.cells, column) : -1)),
    name,
  });
}
