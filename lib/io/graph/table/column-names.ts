// The column names that are known, in any case and spacing.

const SOURCE = /^(?:node|id)?(source|src|from|origin)(.*)$/;
const TARGET = /^(?:node|id)?(target|tgt|trg|dst|destination|dest|to)(.*)$/;
/** What may follow both words, as in `FromNodeId` and `ToNodeId`. */
const NODE_SUFFIX = /^(node|vertex)?(id|name|label|index)?$/;
/** `from_date` and `to_date` are a pair too, but not of nodes. */
const OTHER_SUFFIX = /date|time|year|port$|type/;

const pairsOf = (list: string): Set<string> => new Set(list.split(', '));
/** Pairs that give a direction, source first. */
const ROLES = pairsOf(
  'package dependson, package depends, package dependency, dependent dependency, citing cited, caller callee, ' +
    'sender receiver, sender recipient, follower followee, follower followed, predecessor successor, startid endid, ' +
    'startnode endnode',
);
/** Pairs that could as well be two nodes. Both may end in `id`. */
const DOUBTFUL_ROLES = pairsOf(
  'parent child, ancestor descendant, start end, u v, subject object, sub obj, user object, row col, row column, source sink',
);
const NUMBERED = /^(node|vertex|id|nodeid|user|name|col|column|field|gene|protein|entity|\D+(?=1id$))([1a])(id)?$/;

/** A column that gives a row's parent, and what it gives of that parent. */
const PARENT =
  /^(?:id)?(?:direct|line|immediate)?(parent|manager|mgr|boss|supervisor|superior|super|reportsto|reportingto|reportsinto|managedby|father|mother|p(?=id$)|ppid)(?:emp|employee|node|user|category|org|unit|tax)?(s|id|ids|no|num|number|nr|code|key|name|email|ssn|uid|uuid)?$/;
/** A column that gives other rows that a row stands on. */
const DEPENDENCY =
  /^(dependson|depends|deps?|dependency|dependencies|requires|prerequisites?|predecessors?|blockedby|imports|children)(ids?)?$/;
/** The last word of a name that holds a number or a date about its row. `created_at` does, and `account` does not. */
const MEASURE =
  /(^| )(weight|value|count|cost|score|rating|rank|level|depth|salary|amount|price|quantity|qty|distance|length|duration|capacity|priority|size|age|days|hours|year|date|time|timestamp|at|since|created|updated)$/;
/** Words that name columns more often than nodes. */
const COLUMN_WORD = new RegExp(
  '^(source|src|from|target|dst|dest|to|node|vertex|id|name|label|head|tail|left|right|first|second|in|out|before|after|' +
    'who|whom|parent|child|pkg|package|module|dep|dependency|depends|dependson|requires|imports|task|user|person|friend|' +
    'follows|employee|manager|boss|upstream|downstream|producer|consumer|page|link|col|column|var)s?(id|name|\\d|[ab])?$',
);
/** Such as `:START_ID(Person)` and `personId:START_ID`. */
const NEO4J_END = /^[^:]*:(START|END)_ID(?:\((.*)\))?$/;

/** Two columns whose names make them the ends of an edge. */
export interface NamedPair {
  from: number;
  to: number;
  /** Lower is better. Below `DOUBTFUL`, the names alone prove that the row is a header. */
  rank: number;
}

export const DOUBTFUL = 3;

/** A name without its case, spaces and punctuation. */
export function plainName(cell: string): string {
  if (/^[a-z\d]*$/.test(cell)) return cell;
  const end = NEO4J_END.exec(cell)?.[1];
  return (end ? `${end}id` : cell).toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '');
}

/** How well two plain names go together as source and target, if they do. */
function rankOf(from: string, to: string): number | undefined {
  const [source, target] = [SOURCE.exec(from), TARGET.exec(to)];
  if (source && target && source[2] === target[2] && !OTHER_SUFFIX.test(source[2])) {
    if (!NODE_SUFFIX.test(source[2])) return DOUBTFUL;
    // Beside `source` and `target`, `from` and `to` are likely to be dates.
    return source[2] !== '' ? 2 : source[1] === 'from' || target[1] === 'to' ? 1 : 0;
  }
  const pair = `${from} ${to}`;
  if (ROLES.has(pair)) return 2;
  const isRole = DOUBTFUL_ROLES.has(pair.replace(/id (.*)id$/, ' $1'));
  const [, stem, number, ending = ''] = NUMBERED.exec(from) ?? [];
  return isRole || (stem && to === stem + (number === '1' ? '2' : 'b') + ending) ? DOUBTFUL : undefined;
}

const FIRST_ROLES = new Set(
  [...ROLES, ...DOUBTFUL_ROLES].flatMap((pair) => ['', 'id'].map((id) => pair.split(' ')[0] + id)),
);
const mayBeSource = (name: string): boolean => FIRST_ROLES.has(name) || SOURCE.test(name) || NUMBERED.test(name);

/** The best pairs of columns in a row. More than one means that the names do not settle the matter. */
export function namedPairs(cells: readonly string[]): NamedPair[] {
  const names = cells.map(plainName);
  const pairs: NamedPair[] = [];
  // The cap keeps a row of thousands of such names from taking quadratic time.
  for (let from = 0, tried = 0; from < names.length && tried < 8; from++) {
    if (!mayBeSource(names[from])) continue;
    tried++;
    for (let to = 0; to < names.length; to++) {
      const rank = to === from ? undefined : rankOf(names[from], names[to]);
      if (rank === undefined || rank > (pairs[0]?.rank ?? DOUBTFUL)) continue;
      if (rank < pairs[0]?.rank) pairs.length = 0;
      pairs.push({ from, to, rank });
    }
  }
  return pairs;
}

/** Whether two columns are numbered alike, as `u1` and `u2` are, and no third is, as after `Column1,Column2`. */
export function areTwins(one: string, other: string, cells: readonly string[]): boolean {
  const [, stem, mark] = /^(.*)([1a])(id)?$/.exec(plainName(one)) ?? [];
  const isMarked = (cell: string, marks: string): boolean =>
    [...marks].some((next) => plainName(cell).replace(/id$/, '') === stem + next);
  return !!mark && isMarked(other, '2b') && !cells.some((cell) => isMarked(cell, '03c'));
}

/** The usual initials of subject, predicate and object, or of head, relation and tail, if those are all the names. */
export const initialsOf = (cells: readonly string[]): string | undefined =>
  ['spo', 'hrt'].find((all) => cells.length === 3 && [...all].every((initial) => findColumn(cells, initial) >= 0));

/** Whether the names alone prove that a row is a header. */
export const namesEnds = (cells: readonly string[]): boolean => namedPairs(cells)[0]?.rank < DOUBTFUL;

/** Which end of an edge a column holds, as far as its name alone says. */
export function roleOf(cell: string): 'from' | 'to' | undefined {
  const name = plainName(cell);
  if (NODE_SUFFIX.test(SOURCE.exec(name)?.[2] ?? '-')) return 'from';
  return NODE_SUFFIX.test(TARGET.exec(name)?.[2] ?? '-') ? 'to' : undefined;
}

/** For a column that refers to other rows: how they are related, and by what it knows them. */
export function referenceOf(cell: string): { relation: string; by: string } | undefined {
  const [, parent, by = ''] = PARENT.exec(plainName(cell)) ?? [];
  const need = DEPENDENCY.exec(plainName(cell))?.[1].replace(/^dep.*/, 'dep');
  return parent || need ? { relation: parent ?? need, by: by.replace(/s$/, '') } : undefined;
}

const named = (pattern: RegExp) => (cell: string) => pattern.test(plainName(cell));
const endsInWord = (pattern: RegExp) => (cell: string) =>
  pattern.test(
    cell
      .replace(/(?<=[a-z])(?=[A-Z])|[^A-Za-z]+/g, ' ')
      .toLowerCase()
      .trim(),
  );

const namesForeignKey = endsInWord(/ id$|^ppid$/);
export const soundsLikeColumn = (cell: string): boolean => COLUMN_WORD.test(plainName(cell)) || namesForeignKey(cell);
export const namesParent = named(PARENT);
export const namesDescription = named(
  /^(first|last|full|sur|display|employee|emp|e|job)?(name|title|label|description|email|version)$/,
);
/** What the rows of a table of parents often are. */
export const namesMember = named(
  /^(emp|employee|staff|person|user|node|child|task|package|category|email|slug)?(name|id|no)?$/,
);
export const namesRowNumber = named(/^(|index|idx|row|rownum|rownumber|unnamed0|edge|edgeid)$/);
export const namesKind = (cell: string): boolean => /^(kind|relation|pred(icate)?|:type)$/i.test(cell);
export const namesMeasure = endsInWord(MEASURE);
export const namesId = endsInWord(/(^| )(ids?|uu?id|pid|ref|no|nr|number|key|code)$/);

/** The type of node whose ids a column of Neo4j's holds. */
export const idSpaceOf = (cell: string): string | undefined => NEO4J_END.exec(cell)?.[2];

/** The column that says what type of node another holds, as `user_type` does for `user_id`. -1 if there is none. */
export function typeColumnOf(cells: readonly string[], column: number): number {
  const stem = cells.length > 2 && plainName(cells[column] ?? '').replace(/id$/, '');
  return stem ? cells.findIndex((cell) => [`${stem}type`, `${stem}namespace`].includes(plainName(cell))) : -1;
}

/** Whether a label, in the first row of a file, could be taken for half of a header. */
export const mayOpenHeader = (label: string): boolean => mayBeSource(plainName(label)) || soundsLikeColumn(label);

/** The column with a name: as written, or else in any case and spacing. -1 if there is none. */
export function findColumn(cells: readonly string[], name: string): number {
  if (cells.includes(name)) return cells.indexOf(name);
  const plain = plainName(name);
  return plain === '' ? -1 : cells.findIndex((cell) => plainName(cell) === plain);
}
