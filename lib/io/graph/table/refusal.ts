// The refusal of a table that nothing settles: what was seen, and the flags that most likely give its graph.
import { describe } from '../../../support/text.js';
import { ambiguous } from '../../text/fault.js';
import { isNumeric, isSyntax } from './cell-words.js';
import { namesDescription, namesId, plainName, soundsLikeColumn, typeColumnOf } from './column-names.js';
import { between, type Column, columnsOf, type Ends, MOST_COMPARED_COLUMNS, type TableTop } from './columns.js';
import { listCells } from './sample.js';

export const IF_LISTS = 'each row is a node and then its neighbours, give format: "adjacency" (--format adjacency)';

/** The two columns that pass a test and share the most values, if they share any. Edges start in one of the first two. */
function closestPair(
  columns: readonly Column[],
  test: (from: Column, to: Column, shared: number) => boolean,
): Ends | undefined {
  const [best] = columns
    .slice(0, 2)
    .flatMap((from, i) => columns.slice(i + 1).map((to) => ({ from, to, shared: from.shared(to) })))
    .filter(({ from, to, shared }) => shared > 0 && test(from, to, shared))
    .sort((one, other) => other.shared - one.shared);
  return best && between(best.from, best.to);
}

/** Three columns, of which the middle has few words that are in neither of the others. */
function asTriples({ rows }: TableTop, [first, middle, last, more]: readonly Column[]): Ends | undefined {
  if (!last || more || middle.holds(isNumeric) || first.shared(middle) + last.shared(middle) > 0) return undefined;
  const kinds = middle.distinct.size;
  const areFew =
    kinds < rows.length && (first.shared(last) || kinds <= Math.min(first.distinct.size, last.distinct.size));
  return areFew ? { ...between(first, last), kind: middle.position } : undefined;
}

/** A parent has a row of its own, and a root has no parent. */
function isTree(key: Column, parent: Column, shared: number): boolean {
  const hasRoot = parent.values.length < key.values.length || parent.values[0] === '0';
  return hasRoot && key.isUnique() && shared >= parent.distinct.size - 1;
}

/** The ends that the names and values point to, if any do. They only ever go into advice. */
function likeliestEnds(top: TableTop): Ends | null {
  const all = columnsOf(top)
    .slice(0, MOST_COMPARED_COLUMNS)
    .filter((column) => !column.isRemark());
  const tree = closestPair(all, isTree);
  if (tree) return tree;
  const named = [namesId, soundsLikeColumn]
    .map((test) => all.filter(({ name }) => test(name) && plainName(name) !== 'id' && !namesDescription(name)))
    .find(({ length }) => length === 2);
  if (named) return between(named[0], named[1]);
  const hasCounter = all.length > 2 && (!top.header || namesId(all[0].name)) && all[0].countsRows();
  const isNumbered = hasCounter && !(all[2].holds(isNumeric) && asTriples(top, all));
  const columns = isNumbered ? all.slice(1) : all;
  if (columns.length === 2) return namesDescription(columns[1].name) ? null : between(columns[0], columns[1]);
  // After two unnamed columns of numbers, others are likely to be counts, which are ids too by chance.
  const counts = top.header ? [] : columns.filter((column) => column.holds(isNumeric)).slice(2);
  return asTriples(top, columns) ?? closestPair(columns, (_, to) => !counts.includes(to)) ?? null;
}

/** Where each row starts with a word of its own, and no header says more: how many other columns hold such words too. */
function listEvidence(top: TableTop): number {
  const [first, ...others] = columnsOf(top).slice(0, MOST_COMPARED_COLUMNS);
  const holdsWords = (column: Column): boolean =>
    !column.isRemark() && !column.holds((value) => isNumeric(value) || isSyntax(value));
  const mayBeLists = !top.header && first.distinct.size === top.rows.length && others.every(holdsWords);
  return mayBeLists ? others.filter((column) => first.shared(column) > 0).length : 0;
}

/** `more` follows the flags for the `ends`. */
export function refusal(top: TableTop, cause: string, ends: Ends | null = likeliestEnds(top), more = ''): Error {
  const { header, rows, options } = top;
  const names = header?.cells ?? [];
  const spell = (column: number): string =>
    /^[a-z][\w.]*$/i.test(names[column] ?? '') ? names[column] : String(column + 1);
  const seen = `${header ? 'The columns are' : 'The first row is'} ${listCells((header ?? rows.at(0))?.cells ?? [])}`;
  const chosen = ends ? [ends.from, ...ends.to] : [];
  const typeColumn = chosen.map((column) => typeColumnOf(names, column)).find((column) => column >= 0);
  const flags = chosen.map((column, i) => `--${i === 0 ? 'from' : 'to'} ${spell(column)}`);
  if (ends?.kind !== undefined) flags.push(`--kind ${spell(ends.kind)} if these are triples`);
  const listColumns = listEvidence(top);
  let advice = 'Choose the ends with the from and to options (--from, --to)';
  // The flags alone would merge what must stay apart: a team and a folder of one name, or the roles of two tenants.
  if (typeColumn !== undefined)
    advice += `. If an id needs its type (${describe(names[typeColumn])}), first join the two in one column`;
  else if (options.where && !header && rows[0]?.cells.length > 3)
    advice += '. If another column divides the rows among separate graphs, keep one of those with where (--where)';
  else if (listColumns > 1) advice = `If ${IF_LISTS}`;
  else if (ends) advice += `, such as ${flags.join(' ')}${more}`;
  if (listColumns === 1) advice += '. Lists of neighbours need "adjacency" as the format option';
  return ambiguous(`${cause}. ${seen}. ${advice}`, (header ?? rows.at(0))?.line);
}
