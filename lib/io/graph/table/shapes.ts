// Settles the ends of a table's edges by one of the plain shapes: two columns, two and then weights, or triples.
// The values may speak against a shape, and then the table is refused. They never choose other columns.
import { describe } from '../../../support/text.js';
import { isDate, isInteger, isNumeric, isSyntax, isWeight } from './cell-words.js';
import { areTwins, namesDescription, namesId, namesKind, plainName, roleOf, soundsLikeColumn } from './column-names.js';
import { between, type Column, type Ends, type TableTop } from './columns.js';
import { refusal } from './refusal.js';

/** Weights seldom take more values than this that are also ids. */
const MOST_WEIGHTS = 20;
/** Between whole numbers, more words than this may be nodes, and would be taken for those by some sample of the rows. */
export const MOST_KINDS_AMONG_NUMBERS = 600;
export const NO_SHAPE = 'neither the names nor the shape of this table show which columns hold the edges';

/** Whether so many kinds in so many rows are a small vocabulary, beside the numbers of sources and of targets. */
export function isVocabulary(kinds: number, rows: number, ends: number[], endsShareNodes: boolean): boolean {
  return endsShareNodes ? kinds < rows : 3 * kinds <= 2 * rows && kinds < Math.min(...ends);
}

function isAdjacencyMatrix({ header, rows }: TableTop): boolean {
  const [top, ...body] = header ? [header, ...rows] : rows;
  const names = top.cells.slice(top.cells.length === body[0]?.cells.length ? 1 : 0);
  const hasCorner = header !== undefined || top.cells[0] === '' || names.length === top.cells.length;
  if (hasCorner && body.length > 1 && body.every(({ cells }, i) => cells[0] === names[i])) return true;
  const isBits = ({ cells }: (typeof rows)[0]): boolean => cells.every((cell) => /^[01](\.0*(e\+00)?)?$/.test(cell));
  return rows.length > 2 && rows.length <= rows[0].cells.length && rows.every(isBits);
}

/** As in `1,10,11`: each row has a number of its own, and the next two columns are the ones that share ids. */
function numbersRows([first, second, third]: readonly Column[]): boolean {
  const shared = third?.holds(isInteger) && first.distinct.size === first.values.length ? second.shared(third) : 0;
  if (shared === 0 || !first.holds(isInteger)) return false;
  const hasLoop = first.values.some((value, row) => value === second.values[row]);
  return first.shared(second) === 0 || (first.countsRows() && (hasLoop || shared > MOST_WEIGHTS));
}

/** As in `2086 0 3846`: the kinds are numbered from the start, and are far fewer than the nodes at either end. */
function hasNumberedKinds({ header, options }: TableTop, [first, second, third]: readonly Column[]): boolean {
  if (header || options.format === 'edgelist') return false;
  const kinds = second.distinct.size;
  if (3 * kinds > Math.min(first.distinct.size, third.distinct.size)) return false;
  // The first rows of a file that is sorted by its targets have few of those too.
  const isSorted = second.values.every((value, row) => row === 0 || Number(value) >= Number(second.values[row - 1]));
  const areIds = [first, second, third].every((column) => column.holds((value) => /^\d{1,8}$/.test(value)));
  return areIds && !isSorted && second.holds((value) => Number(value) < 4 * kinds);
}

function triplesOrWeights(top: TableTop, [first, second, third]: readonly Column[]): Error {
  const asTriples = { ...between(first, third), kind: second.position };
  const ifWeights = `; with weights, the edges end in column ${second.position + 1}`;
  return refusal(top, 'these rows may be triples, or edges with weights', asTriples, ifWeights);
}

/** Refuses two columns and then numbers, if the names or the values speak for other ends than the first two. */
function checkWeights(top: TableTop, columns: readonly Column[]): void {
  const [first, second, ...weights] = columns;
  const names = columns.map(({ name }) => name);
  const isEnd = ({ name, values }: Column, i: number): boolean =>
    namesId(name) ||
    !!roleOf(name) ||
    (plainName(name).startsWith('parent') && values.every(isInteger)) ||
    areTwins(names[i + 1], name, names) ||
    (!/\d/.test(name) && soundsLikeColumn(name));
  const named = top.header && weights.find((column, i) => column.values.length > 0 && isEnd(column, i));
  if (named) throw refusal(top, `the column ${describe(named.name)} is not named like a weight`);
  if (numbersRows(columns))
    throw refusal(top, 'the first column may only number the rows', between(second, weights[0]));
  if (hasNumberedKinds(top, columns)) throw triplesOrWeights(top, columns);
  const holdsNodes = (column: Column): boolean => column.holds((value) => first.distinct.has(value));
  if (!top.header && weights.length > 1 && first.distinct.size === top.rows.length && columns.every(holdsNodes))
    throw refusal(top, 'these rows may be lists of neighbours (--format adjacency), or edges with weights', null);
}

function pairs(top: TableTop, columns: readonly Column[]): Ends {
  const [first, second, ...weights] = columns;
  if (weights.length > 0) checkWeights(top, columns);
  // The keys of a record may come in any order, and these name the far end.
  const isTurned =
    roleOf(first.name) === 'to' || roleOf(second.name) === 'from' || /^(children|deps|dependencies)$/.test(first.name);
  const ends = isTurned ? between(second, first) : between(first, second);
  return Object.assign(ends, { shape: 'pairs' as const, weights: weights.map(({ position }) => position) });
}

/** The whole table has yet to show that the middle is a small vocabulary. */
function triples(top: TableTop, [from, kind, to]: readonly Column[]): Ends {
  const marks = top.rows.map(({ cells }) => cells[kind.position] ?? '');
  if (marks.length === 0 || !marks.every(isSyntax))
    return Object.assign(between(from, to), { kind: kind.position, shape: 'triples' as const });
  const likeliest = /^(<[-=]+|←)$/.test(marks[0]) ? between(to, from) : between(from, to);
  const more = /^(<[-=]+>|-+|↔)$/.test(marks[0]) ? ' --undirected' : '';
  throw refusal(top, `the second column holds marks such as ${describe(marks[0])}`, likeliest, more);
}

function shapeOf(top: TableTop, columns: readonly Column[]): Ends {
  const [first, second, third] = columns;
  const endsInNumbers = columns.slice(2).every((column) => column.values.every(isWeight));
  if (columns.length !== 3 || second.values.some(isNumeric)) {
    if (endsInNumbers) return pairs(top, columns);
    throw refusal(top, NO_SHAPE);
  }
  if (!endsInNumbers || second.holds(isSyntax)) return triples(top, columns);
  if (!third.holds((value) => /^-?\d+$/.test(value))) return pairs(top, columns);
  // Whole numbers after words may be weights or nodes. Where the first column has such numbers too, they may be its.
  const [sources, kinds, targets] = columns.map(({ distinct }) => distinct.size);
  if (first.holds(isInteger) && (3 * kinds <= 2 * top.rows.length || first.shared(third) > 0))
    return triples(top, columns);
  if (first.shared(second) > 0 || !isVocabulary(kinds, top.rows.length, [sources, targets], false))
    return pairs(top, columns);
  throw triplesOrWeights(top, columns);
}

/** Columns whose names say that they hold a kind, or a number or a date about each row, do not count. */
export function endsByShape(top: TableTop, all: readonly Column[]): Ends {
  if (
    all.length === 2 &&
    all.some(({ name }) => roleOf(name)) &&
    all.some((column) => !roleOf(column.name) && column.isMeasure())
  )
    throw refusal(top, 'only one end of the edges has a column', null);
  if (all.length === 2 && !namesDescription(all[1].name)) return pairs(top, all);
  if (all.length > 2 && isAdjacencyMatrix(top))
    throw refusal(top, 'this looks like an adjacency matrix, which must be saved as edges or as Matrix Market', null);
  const isPolicy = !top.header && all[0].distinct.has('g') && all[0].holds((value) => /^[pg]\d?$/.test(value));
  if (isPolicy && all.length > 2 && all[0].shared(all[1]) + all[0].shared(all[2]) === 0) {
    const more = all[0].distinct.size > 1 ? ' --where 1=g' : '';
    const hasDomains = top.rows.some(({ cells }) => cells[0] === 'g' && cells.length > 3);
    const cause = `the first column may say what kind of row each is${hasDomains ? ', and the fourth which graph it belongs to (--where)' : ''}`;
    throw refusal(top, cause, hasDomains ? null : { from: 1, to: [2] }, more);
  }
  const columns = all.filter((column) => !column.isMeasure() && !(all.length > 2 && namesKind(column.name)));
  if (columns.length < 2) throw refusal(top, NO_SHAPE);
  const ends = shapeOf(top, columns);
  const [from, to] = [ends.from, ends.to[0]].map((end) => all.find(({ position }) => position === end) as Column);
  // Beside other columns, `id` may number the rows, and `name` say what a node is called.
  const hasId = all.length > 2 && [from, to].some(({ name }) => plainName(name) === 'id');
  const describesNodes = namesDescription(to.name) && (all.length > 2 || namesId(from.name)) && !from.shared(to);
  if (hasId || describesNodes || from.holds(isDate) || to.holds(isDate)) throw refusal(top, NO_SHAPE);
  const remark = [from, to].find((column) => column.isRemark());
  const [one, other] = remark && !from.shared(to) ? columns.filter((column) => !column.isRemark()) : [];
  // An ISBN looks like a time too, so numbers need more evidence: they lead the rows, or other columns share nodes.
  const leadsRows = (): boolean => remark === from && (from.isUnique() || to.isRemark());
  if (remark && other && (!remark.holds(isNumeric) || leadsRows() || one.shared(other) > 0))
    throw refusal(top, `column ${remark.position + 1} seems to hold times, weights, or yes and no`);
  return ends;
}
