// Finds the labels that may not be what they seem: a database's null, an id that became `2.0`, or a list of nodes.
// This waits until the whole table is read, when it is known which labels the two ends share.
import type { Labels } from '../../../graph/labels/labels.js';
import { describe } from '../../../support/text.js';
import { ambiguous } from '../../text/fault.js';
import type { ReaderSetting } from '../reader.js';
import { DOUBTFUL_NULLS, FLOAT_ID, splitCell, SPREADSHEET_ERRORS, SURE_NULLS } from './cell-words.js';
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

export class CellMeanings {
  private readonly labels: Labels;
  /** The text of all the labels, end to end, which is quick to search. */
  private readonly bytes: Buffer;
  /** Whether a column is named like `parent` or `depends_on`, in which a null or `2.0` has only one meaning. */
  private readonly isParentTable: boolean;

  /** `names` are those of the two ends. Lists of neighbours have none. */
  constructor(
    private readonly setting: ReaderSetting,
    private readonly sides: Sides,
    private readonly names: readonly string[],
  ) {
    this.labels = setting.sink.labels;
    const { data } = this.labels;
    this.bytes =
      data.kind === 'table' ? Buffer.from(data.bytes.buffer, data.bytes.byteOffset, data.bytes.length) : Buffer.of();
    this.isParentTable = names.some(referenceOf);
  }

  /** Puts in the place of each label the nodes that it stands for. Returns how many nodes had an edge to a null. */
  apply(): number {
    const { options, sink } = this.setting;
    const { split } = options;
    const isLiteral = options.format === 'edgelist';
    const none = options.nulls ?? (isLiteral ? [] : this.findNulls());
    const nulls = none.filter((word) => this.sides.of(word) !== 0);
    const joinsFloats = !isLiteral && this.joinsFloats();
    if (!isLiteral) this.refuseLists();
    if (nulls.length === 0 && !joinsFloats && split === undefined) return 0;
    if (nulls.length > 0)
      sink.note(`Read as no node: ${nulls.map(describe).join(', ')}. The nulls option (--null) changes that.`);
    return sink.replaceNodes((label) =>
      (split === undefined || none.includes(label) ? [label] : splitCell(label, split))
        .filter((part) => !none.includes(part))
        .map((part) => (joinsFloats ? part.replace(FLOAT_ID, '$1') : part)),
    );
  }

  private findNulls(): string[] {
    const { isParentTable, sides } = this;
    const parentSide = [SOURCE, TARGET][this.names.findLastIndex(namesParent)];
    // At most two of the parents that have no row of their own.
    const outside = parentSide ? sides.find(2, (node) => (sides.bits[node] & BOTH_ENDS) === parentSide) : [];
    if (outside.length === 1 && /^(0|-1)$/.test(outside[0])) {
      const cause = `The parent ${outside[0]} has no row of its own, and is read as a node.`;
      this.setting.sink.note(`${cause} If it means "none", give the nulls option (--null=${outside[0]}).`);
    }
    return [...SURE_NULLS, ...SPREADSHEET_ERRORS, ...DOUBTFUL_NULLS].filter((word) => {
      const side = this.sides.of(word);
      if (side === 0 || !(side & BARE || isParentTable)) return false;
      if (isParentTable && SURE_NULLS.includes(word)) return true;
      if (DOUBTFUL_NULLS.includes(word)) {
        // In a tree of places, NA may be North America, beside other parents that have no row of their own.
        if ((side & BOTH_ENDS) === parentSide) return word !== 'NA' || outside.length === 0;
        // Such a word is a name, unless it is the one word among numbers.
        if (sides.find(1, () => true).length === 0 || sides.words(1, BOTH_ENDS).length > 0) return false;
      }
      throw this.doubt(
        `${describe(word)} may be a node, or mean "none". For none, give the nulls option (--null '${word}')`,
      );
    });
  }

  /** Whether `2.0` stands for the id `2`. */
  private joinsFloats(): boolean {
    const { sides, isParentTable } = this;
    if (!this.bytes.includes('.0')) return false;
    const idOf = (label: string): string => FLOAT_ID.exec(label)?.[1] ?? '';
    const [example] = sides.find(
      1,
      (node) => isParentTable || sides.bits[node] >= BARE,
      (label) => sides.of(idOf(label)) > 0,
    );
    if (example === undefined) return false;
    const [float, id] = [example, idOf(example)].map(describe);
    const isExport = isParentTable && sides.words(1, sides.of(example) & BOTH_ENDS).length === 0;
    if (!isExport && !this.setting.options.nulls?.includes(''))
      throw this.doubt(
        `${float} and ${id} may be two nodes, or one, as in a column that had gaps. For one, give nulls: "" (--null '')`,
      );
    this.setting.sink.note(
      `Ids such as ${float} are read as ${id}. To keep them apart, give format: "edgelist" (--format edgelist).`,
    );
    return true;
  }

  /** Refuses a table in which one end has cells that seem to list nodes. */
  private refuseLists(): void {
    const { options, sink } = this.setting;
    const isNode = (part: string): boolean => this.sides.of(part) !== 0;
    // A column called `target` holds one node, so there blanks and quotes mean what they say.
    const areSingle = this.names.every(roleOf);
    for (const [mark, separator, leastShare] of LIST_MARKS) {
      const isWord = mark.length > 1;
      if ('+/'.includes(mark) && !this.isParentTable) continue;
      if (separator === options.split || (options.split !== undefined && !isWord) || (areSingle && mark.includes(' ')))
        continue;
      const partsOf = (cell: string): string[] => splitCell(cell, separator).filter((part) => part !== cell);
      const cells = this.cellsOfOneEndWith(mark).filter((cell) => !areSingle || this.sides.of(cell) & BARE);
      if (cells.length === 0) continue;
      const parts = cells.flatMap(partsOf);
      const example = cells.find((cell) => partsOf(cell).some(isNode)) ?? cells[0];
      const cause = `${describe(example)} looks like a list of nodes. To split such cells, give the split option (--split '${separator}')`;
      const isList =
        parts.filter(isNode).length > (this.isParentTable && leastShare === 0.5 ? 0.25 : leastShare) * parts.length;
      if (isList || (leastShare === 0 && this.isParentTable && this.sides.of(example) === (TARGET | BARE)))
        throw this.doubt(cause);
      if (leastShare === 0) sink.note(`${cause}.`);
    }
  }

  /** The first labels that hold a mark, unless both ends have such labels. */
  private cellsOfOneEndWith(mark: string): string[] {
    const { bytes, labels } = this;
    if (labels.data.kind !== 'table') return [];
    const { offsets } = labels.data;
    const cells: string[] = [];
    let sides = 0;
    for (let node = 0, at = bytes.indexOf(mark); at >= 0; at = bytes.indexOf(mark, offsets[node + 1])) {
      while (offsets[node + 1] <= at) node++;
      sides |= this.sides.bits[node] & BOTH_ENDS;
      if (sides === BOTH_ENDS) return [];
      if (cells.length < LISTS_LOOKED_AT) cells.push(String(labels.at(node)));
    }
    return cells;
  }

  private doubt(cause: string): Error {
    const advice =
      this.names.length > 0
        ? 'to keep every cell as it is written, give format: "edgelist" (--format edgelist)'
        : 'to keep it as it is, put it in quotes';
    return ambiguous(`${cause}; ${advice}`);
  }
}
