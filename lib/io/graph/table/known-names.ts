// Settles the ends of a table's edges by the names of its columns: a known pair, or a table of parents.
// Values that speak for other columns have the table refused.
import { describe } from '../../../support/text.js';
import { isDate, isInteger, isNumeric, startsWithInteger } from './cell-words.js';
import {
  areTwins,
  DOUBTFUL,
  findColumn,
  initialsOf,
  namedPairs,
  namesDescription,
  namesId,
  namesMeasure,
  namesMember,
  namesParent,
  namesRowNumber,
  plainName,
  referenceOf,
} from './column-names.js';
import { between, type Column, type Ends, MOST_COMPARED_COLUMNS, type TableTop } from './columns.js';
import { refusal } from './refusal.js';

function sortOf(column: Column): Ends['parents'] {
  if (column.holds(startsWithInteger)) return 'numbers';
  return column.holds((value) => !startsWithInteger(value)) ? 'words' : undefined;
}

/** The columns that are named as referring to other rows. Beside `ppid`, `pid` is a process and not its parent. */
function referencesIn(columns: readonly Column[]): Column[] {
  const hasPpid = columns.some(({ name }) => plainName(name) === 'ppid');
  return columns.filter(({ name }) => referenceOf(name) && !(hasPpid && plainName(name) === 'pid'));
}

/** How well a column's name fits what a reference refers to. Each of the signs outweighs all that follow. */
function fitOf(column: string, reference: string): number {
  const [name, by] = [plainName(column), referenceOf(reference)?.by];
  const isWanted = by ? name.endsWith(by) : namesId(column);
  return [
    // `parent_category_id` names `category_id`.
    name !== by && namesId(column) && plainName(reference).endsWith(name),
    isWanted && /^(id|uid|key|ref)$/.test(name),
    isWanted && namesMember(column),
    isWanted || (!by && namesMember(column)),
    !!by && namesMember(column),
  ].reduce((sum, holds) => 2 * sum + Number(holds), 0);
}

/** A column that may hold the nodes instead of the key, which may only count the rows. */
function rivalOf(top: TableTop, key: Column, reference: Column, others: readonly Column[]): Column | undefined {
  const inKey = key.shared(reference);
  // Small numbers are shared by chance, but words are not.
  const mayBeChance = inKey > 0 && sortOf(reference) === 'numbers';
  const mayBeKey = (column: Column): boolean => !mayBeChance || (namesId(column.name) && column.isUnique());
  const better = others.find((column) => column.shared(reference) > inKey && mayBeKey(column));
  // A table of links, such as `id,task_id,depends_on_id`, has no row for a root and nothing that describes a node.
  const mayListLinks =
    plainName(key.name) === 'id' &&
    reference.values.length === top.rows.length &&
    reference.holds((id) => isInteger(id) && Number(id) > 0) &&
    !top.header?.cells.some(namesDescription);
  const mayBeEnd = (column: Column): boolean =>
    column.holds(isInteger) &&
    ((namesId(column.name) && !namesParent(reference.name)) ||
      (column.position < reference.position && column.shared(reference) > 0));
  return better ?? (mayListLinks ? others.find(mayBeEnd) : undefined);
}

/** One row for each node: from the column that a reference such as `manager_id` or `depends_on` names, to the reference. */
export function parentEnds(top: TableTop, reference: Column, columns: readonly Column[]): Ends | undefined {
  const references = new Set([reference, ...referencesIn(columns)]);
  const all = columns
    .filter((column) => !references.has(column) && !namesMeasure(column.name) && !namesRowNumber(column.name))
    .filter(({ position, name }) => position < reference.position || namesId(name) || namesDescription(name))
    .slice(0, MOST_COMPARED_COLUMNS)
    .sort((one, other) => fitOf(other.name, reference.name) - fitOf(one.name, reference.name));
  // Words cannot refer to whole numbers, as under `id,name,manager`, nor the other way round.
  const sort = sortOf(reference);
  const key = all.find((column) => !sort || (sortOf(column) ?? sort) === sort) ?? all.at(0);
  if (!key) return undefined;
  const others = all.filter((column) => column !== key);
  const rival = rivalOf(top, key, reference, others);
  if (!rival) return { ...between(key, reference), shape: 'parents', parents: key === all[0] ? undefined : sort };
  const cause = `the nodes may be in ${describe(key.name)} or in ${describe(rival.name)}`;
  throw refusal(top, cause, between(rival, reference), ` if ${describe(reference.name)} refers to that`);
}

function parentTable(top: TableTop, columns: readonly Column[], references: readonly Column[]): Ends | undefined {
  const relationOf = ({ name }: Column): string | undefined => referenceOf(name)?.relation;
  // `manager_id` and `manager_name` tell one tree twice, and so do `dependencies` and `deps`. `father` and `mother` do not.
  const alike = references.filter((column) => relationOf(column) === relationOf(references[0]));
  const best = alike.find(({ name }) => namesId(name)) ?? alike.find(({ name }) => name === 'dependencies') ?? alike[0];
  const ends = parentEnds(top, best, columns);
  const others = references.filter((column) => !alike.includes(column));
  const fuller = best.values.length === 0 ? alike.find(({ values }) => values.length > 0) : undefined;
  if (!ends || (others.length === 0 && !fuller)) return ends;
  // Children are the other way round from parents, so the two together would give every edge both ways.
  const to = [fuller ?? best, ...(references.some((column) => relationOf(column) === 'children') ? [] : others)];
  const cause = `both ${describe(best.name)} and ${describe((fuller ?? others[0]).name)} may refer to other rows`;
  throw refusal(top, cause, { ...ends, to: to.map(({ position }) => position) });
}

export function endsByNames(top: TableTop, columns: readonly Column[]): Ends | undefined {
  const names = columns.map(({ name }) => name);
  const triple = [...(initialsOf(names) ?? '')].map((initial) => columns[findColumn(names, initial)]);
  if (triple.length > 0) return { ...between(triple[0], triple[2]), kind: triple[1].position };
  // `Column1,Column2,Column3` say nothing.
  const isSeries = (from: string, to: string): boolean => areTwins(from, to, []) && !areTwins(from, to, names);
  const pairs = namedPairs(names).filter(({ from, to, rank }) => rank < DOUBTFUL || !isSeries(names[from], names[to]));
  const references = columns.length > 2 ? referencesIn(columns) : [];
  if (pairs.length === 0) return references.length > 0 ? parentTable(top, columns, references) : undefined;
  const pair = [columns[pairs[0].from], columns[pairs[0].to]];
  const ends = between(pair[0], pair[1]);
  if (pairs.length > 1) throw refusal(top, 'several pairs of columns are named like the ends of an edge', ends);
  const doubt = `${describe(pair[0].name)} and ${describe(pair[1].name)} may hold the edges, or only say more about each row`;
  const hold = (test: (value: string) => boolean): boolean => pair.every((column) => column.values.every(test));
  // In `id,start,end,parent` the pair only says when each node starts and ends.
  if (pairs[0].rank === DOUBTFUL && references.length > 0 && !references.some((one) => pair.includes(one))) {
    const parents = hold((value) => isNumeric(value) || isDate(value)) && parentTable(top, columns, references);
    if (parents) return parents;
    throw refusal(top, doubt, ends);
  }
  if (columns.length > 2 && pairs[0].rank > 0 && pair.every((column) => column.holds(isDate)))
    throw refusal(top, doubt);
  return ends;
}
