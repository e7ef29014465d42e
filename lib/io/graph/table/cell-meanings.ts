// Finds the labels that may not be what they seem: a database's null, an id that became `2.0`, or a list of nodes.
// This waits until the whole table is read, when it is known which labels the two ends share.
import { describe } from '../../../support/text.js';
import { ambiguous } from '../../text/fault.js';
import type { ReaderSetting } from '../reader.js';
import { DOUBTFUL_NULLS, isList, isNumeric, LIKELY_NULLS, splitCell, SURE_NULLS, wholeId } from './cell-words.js';
import { namesParent, referenceOf, roleOf } from './column-names.js';
import { BARE, BOTH_ENDS, type Sides, SOURCE, TARGET } from './sides.js';

/** What gives a list away, what separates its parts, and the share of them that must be nodes. Names hold commas too. */
const LIST_MARKS = [
  [';', ';', 0],
  ['|', '|', 0],
  ...[',', '[', '{'].map((mark) => [mark, ',', 0.5] as const),
  ...[' and ', ' or ', ' & '].map((mark) => [mark, mark, 0.5] as const),
  ...[' ', '+', '/'].map((mark) => [mark, mark, 0.75] as const),
] as const;
const LISTS_LOOKED_AT = 1000;
const NULLS = [...SURE_NULLS, ...LIKELY_NULLS, ...DOUBTFUL_NULLS];

/** A table that has been read. `names` are those of its two ends, and lists of neighbours have none. */
interface Table extends Pick<ReaderSetting, 'options' | 'sink'> {
  sides: Sides;
  names: readonly string[];
}

/** Whether a column is named like `parent` or `depends_on`, in which a null or `2.0` has only one meaning. */
const refersToRows = ({ names }: Table): boolean => names.some(referenceOf);

function doubt({ names }: Table, cause: string): Error {
  const remedy = names.length > 0 ? 'give format: "edgelist" (--format edgelist)' : 'put it in quotes';
  return ambiguous(`${cause}; to keep it as it is written, ${remedy}`);
}

function findNulls(table: Table): string[] {
  const { sides, names, sink } = table;
  const parentSide = [SOURCE, TARGET][names.findLastIndex(namesParent)];
  // At most two of the parents that have no row of their own.
  const outside = parentSide ? sides.find(2, sides.isOnlyAt(parentSide)) : [];
  if (outside.length === 1 && /^(0|-1)$/.test(outside[0])) {
    const cause = `The parent ${outside[0]} has no row of its own, and is read as a node.`;
    sink.note(`${cause} If it means "none", give the nulls option (--null=${outside[0]}).`);
  }
  return NULLS.filter((word) => {
    const side = sides.mayHold(word) ? sides.of(word) : 0;
    if (side === 0 || !(side & BARE || refersToRows(table))) return false;
    if (SURE_NULLS.includes(word) && refersToRows(table)) return true;
    if (!SURE_NULLS.includes(word) && !word.startsWith('#')) {
      // In a tree of places, NA may be North America, beside other parents that have no row of their own.
      if ((side & BOTH_ENDS) === parentSide) return word !== 'NA' || outside.length === 0;
      // Such a word is a name, unless it stands out: as the one word among numbers, or the one without quotes.
      const standsOut = sides.find(1, () => true).length > 0 && sides.words(1, side & BARE || BOTH_ENDS).length === 0;
      if (!standsOut && (DOUBTFUL_NULLS.includes(word) || (side & BOTH_ENDS) === BOTH_ENDS)) return false;
    }
    const cause = `${describe(word)} may be a node, or mean "none". For none, give the nulls option (--null '${word}')`;
    throw doubt(table, cause);
  });
}

/** Whether `2.0` stands for the id `2`. */
function joinsFloats(table: Table): boolean {
  const { sides, options, sink } = table;
  if (!['.0', 'e+'].some((part) => sides.mayHold(part) && sides.text.includes(part))) return false;
  const isParentTable = refersToRows(table);
  const hasTwin = (label: string): boolean => wholeId(label) !== label && sides.of(wholeId(label)) > 0;
  const [example] = sides.find(1, (node) => isParentTable || sides.bits[node] >= BARE, hasTwin);
  if (example === undefined) return false;
  const [float, id] = [example, wholeId(example)].map(describe);
  const isExport = isParentTable && sides.words(1, sides.of(example) & BOTH_ENDS, isNumeric).length === 0;
  const cause = `${float} and ${id} may be two nodes, or one, as in a column that had gaps`;
  if (!isExport && !options.nulls?.includes('')) throw doubt(table, `${cause}. For one, give nulls: "" (--null '')`);
  sink.note(`Ids such as ${float} are read as ${id}. To keep them apart, give format: "edgelist" (--format edgelist).`);
  return true;
}

/** Refuses a table in which one end has cells that seem to list nodes. */
function refuseLists(table: Table): void {
  const { sides, options, sink } = table;
  const isNode = (part: string): boolean => sides.of(part) !== 0;
  for (const [mark, separator, leastShare] of LIST_MARKS.filter(([mark]) => sides.mayHold(mark))) {
    const isParentTable = refersToRows(table);
    // A column called `target` holds one node, so there blanks and quotes mean what they say.
    const areSingle = table.names.every(roleOf);
    const isSettled = separator === options.split || (options.split !== undefined && mark.length === 1);
    if (isSettled || ('+/'.includes(mark) && !isParentTable) || (areSingle && mark.includes(' '))) continue;
    const cells = sides.ofOneEndWith(mark, LISTS_LOOKED_AT);
    if (cells.length === 0) continue;
    const partsOf = (cell: string): string[] => splitCell(cell, separator).filter((part) => part !== cell);
    const parts = cells.flatMap(partsOf);
    const example = cells.find((cell) => partsOf(cell).some(isNode)) ?? cells[0];
    const cause = `${describe(example)} looks like a list of nodes. To split such cells, give the split option (--split '${separator}')`;
    const areLists =
      cells.some((cell) => cell.startsWith(mark) && isList(cell)) ||
      parts.filter(isNode).length > (isParentTable && leastShare === 0.5 ? 0.25 : leastShare) * parts.length ||
      (leastShare === 0 && isParentTable && sides.of(example) === (TARGET | BARE));
    if (areLists && (!areSingle || cells.some((cell) => sides.of(cell) & BARE))) throw doubt(table, cause);
    if (areLists || (leastShare === 0 && (!areSingle || sides.of(example) & BARE))) sink.note(`${cause}.`);
  }
}

/** Puts in the place of each label the nodes that it stands for. Returns how many nodes had an edge to a null. */
export function applyMeanings({ options, sink }: ReaderSetting, sides: Sides, names: readonly string[]): number {
  const [table, { split }] = [{ options, sink, sides, names }, options];
  const isLiteral = options.format === 'edgelist';
  const none = options.nulls ?? (isLiteral ? [] : findNulls(table));
  const nulls = none.filter((word) => sides.of(word) !== 0);
  const hasFloats = !isLiteral && joinsFloats(table);
  if (!isLiteral) refuseLists(table);
  if (nulls.length === 0 && !hasFloats && split === undefined) return 0;
  if (nulls.length > 0)
    sink.note(`Read as no node: ${nulls.map(describe).join(', ')}. The nulls option (--null) changes that.`);
  return sink.replaceNodes((label) =>
    (split === undefined || none.includes(label) ? [label] : splitCell(label, split))
      .filter((part) => !none.includes(part))
      .map((part) => (hasFloats ? wholeId(part) : part)),
  );
}
