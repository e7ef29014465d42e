// JSON and JSON Lines: either one document that is a graph, or records that are the rows of a table.
import { describe } from '../../../support/text.js';
import { bad } from '../../text/fault.js';
import type { FormatReader, ReaderSetting } from '../reader.js';
import { namedPairs } from '../table/column-names.js';
import { GraphDocument, NODE_KEYS } from './document.js';
import { LINK_KEYS } from './parts.js';
import { JsonRecords } from './records.js';
import { isObject, isScalar, itemsOf, type JsonList, type JsonValue, unwrap } from './values.js';
import { each, IGNORE, JsonWalker, replay, type Visitor } from './walker.js';

/** Gives `found` the values at a path such as `graphs.0.nodes`. A key may have dots of its own. */
function descend(path: string, found: Visitor, isArray: boolean): Visitor {
  let count = 0;
  const placeOf = (key: string): string => (isArray ? String(count++) : key);
  let isFound = false;
  return {
    enter(key, holdsArray) {
      const place = placeOf(key);
      isFound = place === path;
      if (isFound) return found.enter('', holdsArray);
      return path.startsWith(`${place}.`) ? descend(path.slice(place.length + 1), found, holdsArray) : IGNORE;
    },
    take(key, value) {
      if (isFound || placeOf(key) === path) found.take('', value);
      isFound = false;
    },
    walkInstead(begun, openKey) {
      const visitor = found.walkInstead?.(begun, openKey);
      isFound = !visitor;
      return visitor;
    },
  };
}

export class JsonReader implements FormatReader {
  private readonly walker: JsonWalker;
  private readonly document: GraphDocument;
  private readonly records: JsonRecords;
  /** The first value waits until it shows what it is: by ending the file, by having another after it, or by its size. */
  private first: JsonValue | undefined;
  private shape: 'document' | 'elements' | 'records' | undefined;
  /** Whether the first value has been passed on. */
  private isStreaming = false;

  constructor(private readonly setting: ReaderSetting) {
    const { head, options } = setting;
    head.blankComments();
    this.document = new GraphDocument(setting);
    this.records = new JsonRecords(setting);
    const values: Visitor = {
      ...each((_, value) => this.takeValue(value)),
      walkInstead: (begun, openKey) => this.walkLarge(begun, openKey),
    };
    const path = options.at?.replace(/\[(\d+)\]/g, '.$1').replace(/^\$?\./, '');
    const toPath: Visitor = { ...IGNORE, enter: (_, isArray) => descend(path ?? '', values, isArray) };
    this.walker = new JsonWalker(path ? toPath : values);
  }

  get line(): number {
    return this.walker.line;
  }

  get entries(): number {
    return this.document.entries + this.records.count + this.walker.heldValues;
  }

  read(bytes: Buffer, last: boolean): number {
    return this.walker.read(bytes, last);
  }

  explainTooLong(_: Buffer, limit: string): string {
    return `a string or a number is longer than ${limit}; is a quote not closed?`;
  }

  finish(): void {
    const { options } = this.setting;
    const { first } = this;
    this.walker.end();
    if (first === undefined)
      throw bad(options.at ? `this JSON has nothing at ${describe(options.at)}` : 'the file holds no JSON');
    if (!this.shape && !this.isStreaming) {
      const visitor = first === null || isScalar(first) ? undefined : this.visitorFor(first);
      if (visitor) replay(first as JsonList, visitor);
      else this.addRecord(first);
    }
    if (this.shape === 'document') this.document.finish(first);
    else if (this.shape === 'elements') this.document.graph.finish(true, true);
    else this.records.finish();
  }

  private takeValue(value: JsonValue): void {
    if (this.first === undefined) return void (this.first = value);
    if (this.shape === 'document') throw bad('a second JSON document starts here; keep one graph in a file');
    // Pages of records may follow each other too.
    const add = (item: JsonValue): void =>
      (isObject(itemsOf(item)[0]) ? itemsOf(item) : [item]).forEach((record) => this.addRecord(record));
    if (!this.isStreaming) add(this.first);
    this.isStreaming = true;
    add(value);
  }

  private walkLarge(begun: JsonList, openKey: string): Visitor | undefined {
    const visitor = this.first === undefined ? this.visitorFor(begun, openKey) : undefined;
    if (visitor) [this.first, this.isStreaming] = [begun, true];
    return visitor;
  }

  /**
   * What walks a value that stands alone in its file, unless that is a single record or the root of a tree. One that is
   * still being read has an `openKey`.
   */
  private visitorFor(value: JsonList, openKey?: string): Visitor | undefined {
    const { from, to } = this.setting.options;
    if (Array.isArray(value)) return isScalar(value[0]) ? undefined : each((_, record) => this.addRecord(record));
    const graphKeys = [...NODE_KEYS, ...LINK_KEYS].filter((key) => ![to].flat().includes(key));
    const hasGraph = graphKeys.some((key) => value.has(key) || key === openKey);
    const children = value.get('children');
    const isTree =
      openKey === 'children' ||
      (Array.isArray(children) && (children.some(isObject) || isScalar(value.get('name') ?? value.get('id'))));

    const isEdge =
      from !== undefined && to !== undefined
        ? value.has(String(from))
        : namedPairs([...value.keys()]).length > 0 &&
          [...value.values()].every((cell) => cell === null || isScalar(cell));
    if (!hasGraph && (isTree || isEdge)) return undefined;
    this.shape = 'document';
    return this.document;
  }

  private addRecord(record: JsonValue): void {
    const isElement = isObject(record) && unwrap(record) !== record && itemsOf(record.get('children')).length === 0;
    this.shape ??= isElement ? 'elements' : 'records';
    if (this.shape === 'elements') this.document.graph.addElement(record);
    else this.records.add(record);
  }
}
