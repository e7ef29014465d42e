// JSON's records, as the rows of a table whose columns are their keys.
import { LabelBuilder } from '../../../graph/labels/label-builder.js';
import { describe } from '../../../support/text.js';
import { ambiguous, bad, NO_LINE } from '../../text/fault.js';
import { namesAsked } from '../options.js';
import type { ReaderSetting } from '../reader.js';
import { FLOAT_ID } from '../table/cell-words.js';
import { namesEnds, namesParent, referenceOf } from '../table/column-names.js';
import { type Cell, RowTable } from '../table/row-table.js';
import { listCells, rowOf } from '../table/sample.js';
import {
  idOf,
  isObject,
  isScalar,
  itemsOf,
  type JsonObject,
  type JsonValue,
  LABEL_KEYS,
  labelOf,
  Spelt,
} from './values.js';

/** An object under such a key maps packages to versions, even if one of them is called `name`. */
const MAP_KEY = /(dependencies|deps|requires?)$/i;
/** What else the nodes of a tree go by. */
const TITLE_KEYS = ['title', 'text', 'path', 'value'];
const PARENT_KEY = /^parent/i;

export class JsonRecords {
  count = 0;
  private readonly table: RowTable;
  /** The length of the records, if they are arrays. */
  private width: number | undefined;
  private hasFloatIds = false;
  /** The names in a tree whose nodes have no ids. */
  private treeNames: LabelBuilder | undefined;
  /** The key that labels a nested record, if that is not its id or its name. */
  private labelKey: string | undefined;

  constructor(private readonly setting: ReaderSetting) {
    this.labelKey = setting.options.from?.toString();
    this.table = new RowTable(setting, (label) => this.hasFloatIds && FLOAT_ID.test(label));
  }

  add(record: JsonValue): void {
    if (isObject(record) && this.count === 0) this.addFirst(record);
    else if (isObject(record) && this.width === undefined) this.addObject(record, false);
    else if (Array.isArray(record) && (this.count === 0 || this.width !== undefined)) this.addArray(record);
    else if (record && !isScalar(record)) throw bad('some records are arrays and some are objects');
    else
      throw bad(
        `expected a record such as {"source": "a", "target": "b"}, but found ${describe(labelOf(record) ?? null)}`,
      );
    this.count++;
  }

  finish(): void {
    const { sink } = this.setting;
    if (this.count === 0) return sink.noteFormat('Read as JSON, with no records.');
    if (this.width === undefined && (this.table.header?.cells.length ?? 0) < 2)
      throw bad('the records need two keys, for the two ends of an edge');
    this.table.finish('JSON records');
  }

  /** The first record may be the root of a tree, and have no id or name. Unless all go by titles, it only wraps the rest. */
  private addFirst(root: JsonObject): void {
    const children = this.nodeLabel(root) ? [] : itemsOf(root.get('children')).filter(isObject);
    const areLabelled = children.every((child) => this.nodeLabel(child));
    if (!areLabelled) this.labelKey ??= TITLE_KEYS.find((key) => root.has(key));
    if (children.length === 0 || !areLabelled) return this.addObject(root, false);
    this.addObject(new Map(root).set('children', []), false);
    for (const child of this.holdsRows('children') ? children : []) this.addObject(child, true);
  }

  private addObject(record: JsonObject, isChild: boolean): void {
    const { from, to } = this.setting.options;
    const isInTree = isChild || itemsOf(record.get('children')).some(isObject);
    const cells: Cell[] = [];
    let nested: [key: string, items: JsonValue[]][] | undefined;
    for (const [key, value] of record) {
      // Where children are nested, a key such as `parentId` only says the same again.
      if (isInTree && to === undefined && PARENT_KEY.test(key)) continue;
      const column = this.table.columnOf(key);
      if (column !== undefined) cells[column] = this.cellOf(value, key);
      if (Array.isArray(value) && value.some(isObject) && this.holdsRows(key)) (nested ??= []).push([key, value]);
    }
    if (isInTree && from === undefined && (this.labelKey || idOf(record) === undefined))
      this.checkName(this.nodeLabel(record));
    this.table.add(cells);
    if (!nested) return;
    // Records inside a record, as the children in a tree, are rows too if they are labelled in the same way.
    const sharedKey = [this.labelKey ?? '', ...LABEL_KEYS].find((key) => record.has(key));
    for (const [key, items] of nested) {
      for (const item of items.filter(isObject)) {
        if (sharedKey ? item.has(sharedKey) : key === 'children' || item.has(key))
          this.addObject(item, key === 'children');
        else if (itemsOf(item.get(key)).length > 0)
          throw bad(`a node with ${describe(key)} lacks the ${describe(sharedKey)} that the one above it has`);
      }
    }
  }

  /** Whether the records under a key may be rows too. */
  private holdsRows(key: string): boolean {
    const to = [this.setting.options.to ?? []].flat().map(String);
    if (to.length === 0) return referenceOf(key) !== undefined;
    return to.includes(key) || (key === 'children' && to.some(namesParent));
  }

  private nodeLabel(item: JsonValue): string | undefined {
    const own = isObject(item) && this.labelKey !== undefined ? item.get(this.labelKey) : undefined;
    return labelOf(isScalar(own) ? own : item);
  }

  /** Two folders may each hold an `index.js`. */
  private checkName(name = ''): void {
    const { count } = (this.treeNames ??= new LabelBuilder());
    if (this.treeNames.add(name) === count || name === '') return;
    const cause = `the name ${describe(name)} is at two places in the tree, and may be one node or two. Give each node an "id", or if a name is always one node, give the key of the names as the from option`;
    throw ambiguous(cause, NO_LINE);
  }

  private addArray(record: readonly JsonValue[]): void {
    const { options } = this.setting;
    this.width ??= record.length;
    if (
      record.length < 2 ||
      (record.length !== this.width && (options.from === undefined || options.to === undefined))
    ) {
      throw bad(
        `this record has ${record.length} values, but each needs two, and as many as the first. Write lists of ` +
          'neighbours as a map, or to ignore the other values, give from and to (--from, --to) as positions',
      );
    }
    const texts = this.count === 0 ? record.map((value) => labelOf(value) ?? '') : [];
    const isHeader = this.count === 0 && (options.header ?? (namesAsked(options).length > 0 || namesEnds(texts)));
    if (isHeader) this.table.header = rowOf(texts, 1);
    else this.table.add(record.map((value) => this.cellOf(value)));
  }

  private cellOf(value: JsonValue, ownKey = ''): Cell {
    if (value instanceof Spelt) this.hasFloatIds ||= FLOAT_ID.test(String(value));
    // Python writes a missing value as NaN.
    if (value === null || (value instanceof Spelt && String(value) === 'NaN')) return '';
    if (isScalar(value)) return String(value);
    const items = [value].flat().filter((item) => item !== null && item !== '');
    const labels = items.map((item) => this.nodeLabel(item));
    // An id beside a type is only half of what tells a node from the others. A nested record has a row that says more.
    // A child that has only a name is checked to have it alone.
    const isHalf = (item: JsonObject): boolean =>
      item.has('type') && (item.size === 2 || isObject(value)) && !(ownKey === 'children' && idOf(item) === undefined);
    const isMap = isObject(value) && MAP_KEY.test(ownKey);
    const odd = items.find((item, i) => isMap || labels[i] === undefined || (isObject(item) && isHalf(item)));
    const flaw =
      isObject(odd) &&
      `an object with the keys ${listCells([...odd.keys()])} stands for a node; put one text in its place, or if one key names it, give that as the from option`;
    const whole = Array.isArray(value) && !value.some(isObject) ? labelOf(value) : undefined;
    const nodes = (isWhole: boolean): string[] => {
      if (flaw) throw bad(flaw, NO_LINE);
      if (!isWhole || !whole || labels.length === 0) return labels as string[];
      if (itemsOf(value).length > 1) return [whole];
      // An id that is a list, as a tuple is written, has several parts.
      throw ambiguous(
        `both ends are lists, and ${whole} may be one node or a list of nodes. Write each end as one value`,
        NO_LINE,
      );
    };
    return { text: labels.join(';'), labels: nodes };
  }
}
