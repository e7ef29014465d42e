// Settles the ends of a table's edges by the names of its columns: a known pair, or a table of parents.
import { describe } from '../../../support/text.js';
import { isDate, isInteger, isNumeric } from './cell-words.js';
import {
  DOUBTFUL,
  namedPairs,
  namesDescription,
  namesId,
  namesParent,
  plainName,
  referenceOf,
} from './column-names.js';
import { type Column, type Ends, MOST_COMPARED_COLUMNS, refusal, type TableTop } from './columns.js';

/** Real exports repeat an id now and then. */
const NEARLY_ALL = 0.95;
/** Each is compared with every column. */
const MOST_REFERENCES = 8;

const isUnique = ({ distinct, values }: Column): boolean => distinct.size >= NEARLY_ALL * values.length;

/** The columns that are named as referring to other rows. Beside `ppid`, `pid` is a process and not its parent. */
function referencesIn(columns: readonly Column[]): Column[] {
  const hasPpid = columns.some(({ name }) => plainName(name) === 'ppid');
  return columns.filter(({ name }) => referenceOf(name) && !(hasPpid && plainName(name) === 'pid'));
}

/** The column that a reference refers to: of those whose values can be meant, the one whose name fits best. */
export function keyOf(reference: Column, columns: readonly Column[]): Column | undefined {
  const [by, references] = [referenceOf(reference.name)?.by, new Set(referencesIn(columns))];
  const areNumbers = reference.holds((value) => isInteger(value.split(/[;|, ]/)[0]));
  const mayBeKey = (column: Column): boolean =>
    !references.has(column) &&
    !column.isMeasure() &&
    (column.position < reference.position || namesId(column.name) || namesDescription(column.name));
  // Each of these outweighs all that follow. Small numbers are shared by chance, but words are not.
  const fit = (column: Column): number => {
    const name = plainName(column.name);
    const isWanted = by ? name.endsWith(by) : namesId(column.name);
    return [
      !areNumbers && column.shared(reference) > 0,
      reference.values.length === 0 || areNumbers === column.holds(isInteger),
      // `parent_category_id` names `category_id`.
      name !== by && namesId(column.name) && plainName(reference.name).endsWith(name) && isUnique(column),
      isWanted && /^(id|uid|key|ref)$/.test(name),
      isUnique(column),
      isWanted,
    ].reduce((sum, holds) => 2 * sum + Number(holds), 0);
  };
  const candidates = columns
    .filter((column) => column !== reference && mayBeKey(column))
    .slice(0, MOST_COMPARED_COLUMNS)
    .map((column) => ({ column, fit: fit(column) }));
  return candidates.sort((one, other) => other.fit - one.fit).at(0)?.column;
}

/** A column of numbers may only count the rows, while the nodes are in another column of ids. */
function checkedKey(top: TableTop, key: Column, reference: Column, columns: readonly Column[]): Column {
  if (!reference.holds(isInteger)) return key;
  const others = columns
    .slice(0, MOST_COMPARED_COLUMNS)
    .filter((column) => column !== key && !referenceOf(column.name) && !column.isMeasure() && column.holds(isInteger));
  const parents = [...reference.distinct].filter((id) => Number(id) > 0);
  const better = others.find(
    (column) => namesId(column.name) && isUnique(column) && column.shared(reference) > key.shared(reference),
  );
  if (better && key.shared(reference) === 0 && better.shared(reference) >= parents.length) return better;
  // A table of links, such as `id,task_id,depends_on_id`, has no row for a root and nothing that describes a node.
  const mayListLinks =
    plainName(key.name) === 'id' &&
    reference.values.length === top.rows.length &&
    parents.length === reference.distinct.size &&
    !columns.some(({ name }) => namesDescription(name));
  const mayBeEnd = (column: Column): boolean =>
    (namesId(column.name) && !namesParent(reference.name)) ||
    (column.position < reference.position && column.shared(reference) > 0);
  const rival = better ?? (mayListLinks ? others.find(mayBeEnd) : undefined);
  if (!rival) return key;
  const cause = `the nodes may be in ${describe(key.name)} or in ${describe(rival.name)}`;
  const ends = { from: rival.position, to: [reference.position] };
  throw refusal(top, cause, ends, ` if ${describe(key.name)} only numbers the rows`);
}

/** One row for each node, with a column such as `manager_id` or `depends_on`. */
function parentTable(top: TableTop, columns: readonly Column[], references: readonly Column[]): Ends | undefined {
  const links = references.slice(0, MOST_REFERENCES).flatMap((to) => {
    const from = keyOf(to, columns);
    return from ? [{ from, to, shared: from.shared(to) }] : [];
  });
  // `manager_id` and `manager_name` tell one tree twice. `father` and `mother` do not.
  const best =
    links.find(({ to, shared }) => shared > 0 && namesId(to.name)) ??
    links.find(({ shared }) => shared > 0) ??
    links.at(0);
  if (!best) return undefined;
  const relation = referenceOf(best.to.name)?.relation;
  const others = references.filter(({ name, values }) => referenceOf(name)?.relation !== relation && values.length > 0);
  const ends: Ends = {
    from: checkedKey(top, best.from, best.to, columns).position,
    to: [best.to, ...others].map(({ position }) => position),
    shape: 'parents',
  };
  if (others.length === 0) return ends;
  // Children are the other way round from parents, so the two together would give every edge both ways.
  const hasChildren = [best.to, ...others].some(({ name }) => referenceOf(name)?.relation === 'children');
  const cause = `both ${describe(best.to.name)} and ${describe(others[0].name)} may refer to other rows`;
  throw refusal(top, cause, hasChildren ? { ...ends, to: [best.to.position] } : ends);
}

export function endsByNames(top: TableTop, columns: readonly Column[]): Ends | undefined {
  const names = columns.map(({ name }) => name);
  if (names.toSorted().join() === 'o,p,s') {
    const [from, kind, to] = [...'spo'].map((name) => columns[names.indexOf(name)].position);
    return { from, kind, to: [to] };
  }
  const pairs = namedPairs(names);
  if (pairs.length > 1) {
    const ends = { from: columns[pairs[0].from].position, to: [columns[pairs[0].to].position] };
    throw refusal(top, 'several pairs of columns are named like the ends of an edge', ends);
  }
  const pair = pairs.flatMap(({ from, to }) => [columns[from], columns[to]]);
  const references = columns.length > 2 ? referencesIn(columns) : [];
  // In `id,start,end,parent` the pair only says when each node starts and ends.
  const isSpan = columns.length > 2 && pairs[0]?.rank > 0 && pair.every((column) => column.holds(isDate));
  const isWeak = pairs[0]?.rank === DOUBTFUL && references.length > 0 && !references.some((one) => pair.includes(one));
  if (pair.length > 0 && !isSpan && !(isWeak && pair.every((column) => column.holds(isNumeric))))
    return { from: pair[0].position, to: [pair[1].position] };
  return references.length > 0 ? parentTable(top, columns, references) : undefined;
}
