// Streams the elements of an XML file, through saxen. It fetches nothing, and knows only XML's own five entities.
// @ts-expect-error saxen has no types; `SaxParser` gives those that are used.
import { Parser } from 'saxen';
import { describe, printable } from '../../../support/text.js';
import { countLineBreaks } from '../../text/characters.js';
import { bad, pastLimit } from '../../text/fault.js';
import { type FormatReader, MAX_NESTING, type ReaderSetting, TOO_DEEP } from '../reader.js';

type Attributes = Record<string, string | undefined>;
/** Its line counts from 0, in the text of the last `write`. */
type Context = () => { line: number };

interface SaxParser {
  on(
    event: 'openTag',
    listener: (name: string, attributes: () => Attributes, decode: unknown, isEmpty: boolean, context: Context) => void,
  ): void;
  on(event: 'closeTag', listener: () => void): void;
  on(event: 'text' | 'cdata', listener: (text: string) => void): void;
  on(event: 'error' | 'warn', listener: (error: Error, context: Context) => void): void;
  write(text: string): void;
  end(): void;
}

const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));
const LAST_CODE_POINT = 0x10ffff;
/** XML allows blanks around the `=` of an attribute, and saxen does not. The first group passes over values. */
const SPACED_EQUALS = /("[^"<]*"|'[^'<]*')|(?<!\s)\s*=\s*/g;

/** The reader of a format that is XML. Elements are known by their names without any prefix. */
export abstract class XmlReader implements FormatReader {
  entries = 0;
  /** The line on which the text that saxen has starts. */
  private firstLine = 1;
  /** The names of the open elements, outermost first. */
  protected readonly path: string[] = [];
  private readonly parser = new (Parser as new () => SaxParser)();
  private attributes: () => Attributes = () => ({});
  private context: Context | undefined;
  /** What was wrong with the attributes of the current element. */
  private warning: string | undefined;
  private hasRoot = false;

  constructor({ head, options }: ReaderSetting) {
    head.blankComments();
    this.parser.on('openTag', (name, attributes, _decode, _isEmpty, context) => {
      [this.attributes, this.context, this.warning] = [attributes, context, undefined];
      this.enter(name.slice(name.indexOf(':') + 1));
    });
    this.parser.on('closeTag', () => this.close(this.path.pop() as string));
    if (options.names) this.parser.on('text', (text) => this.takeText(() => this.expandAll(text)));
    if (options.names) this.parser.on('cdata', (text) => this.takeText(() => text));
    this.parser.on('warn', ({ message }) => (this.warning ??= message));
    this.parser.on('error', ({ message }, context) => {
      this.context = context;
      const hint = /^(unexpected end|unclosed)/.test(message) ? '; is it cut short?' : '';
      throw bad(`the XML is not well formed (${printable(message)})${hint}`);
    });
  }

  get line(): number {
    return this.firstLine + (this.context?.().line ?? 0);
  }

  read(bytes: Buffer, last: boolean): number {
    // saxen would end a tag at a ">" in a value whose closing quote is yet to come. So it gets only whole tags.
    const end = last ? bytes.length : bytes.subarray(0, Math.max(0, bytes.lastIndexOf('<'))).lastIndexOf('>') + 1;
    const text = bytes.toString('utf8', 0, end);
    this.parser.write(/\s=|=\s/.test(text) ? text.replace(SPACED_EQUALS, (_, value?: string) => value ?? '=') : text);
    this.firstLine += countLineBreaks(bytes.subarray(0, end));
    this.context = undefined;
    return end;
  }

  explainTooLong(_: Buffer, limit: string): string {
    return `a tag, or the text after one, is longer than ${limit}; remove it`;
  }

  finish(): void {
    this.parser.end();
    if (!this.hasRoot) throw bad('the file holds no XML element');
  }

  /** `path` does not yet have the element. */
  protected abstract open(name: string): void;
  protected abstract close(name: string): void;
  /** Text in the innermost element. It comes only with the `names` option. */
  protected abstract takeText(text: () => string): void;

  /** An attribute of the element that is being opened. */
  protected attribute(name: string): string | undefined {
    const value = this.attributes()[name];
    if (this.warning) throw bad(`the XML is not well formed (${printable(this.warning)})`);
    if (value === undefined || !/[&\t\r\n]/.test(value)) return value;
    return this.expandAll(value.replace(/\r\n|[\t\r\n]/g, ' '));
  }

  private enter(name: string): void {
    if (this.path.length === 0 && this.hasRoot) throw bad('a second document starts here; keep one graph in a file');
    if (this.path.length >= MAX_NESTING) throw pastLimit(TOO_DEEP);
    this.hasRoot = true;
    this.open(name);
    this.path.push(name);
  }

  private expandAll(text: string): string {
    return text.replace(/&([#\w.:-]+);/g, (_, entity: string) => this.expand(entity));
  }

  private expand(entity: string): string {
    const code = /^#(\d+|x[\da-f]+)$/i.test(entity) ? Number(`0${entity.slice(1)}`) : undefined;
    const text =
      code !== undefined && code > 0 && code <= LAST_CODE_POINT ? String.fromCodePoint(code) : ENTITIES.get(entity);
    if (text !== undefined) return text;
    throw bad(
      `the entity ${describe(`&${entity};`)} is not one of XML's own, and is not expanded; write out what it stands for`,
    );
  }
}
