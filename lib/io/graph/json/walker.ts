// Streams JSON. Large arrays and objects are walked, and never held.
import { maxBytes } from '../../../support/memory.js';
import { describe, formatBytes } from '../../../support/text.js';
import { CR, LF, QUOTE, slicerOf, SPACE } from '../../text/characters.js';
import { bad, Fault, pastLimit } from '../../text/fault.js';
import { MAX_NESTING, TOO_DEEP } from '../reader.js';
import { type JsonList, type JsonScalar, type JsonValue, scalarOf } from './values.js';

/** Takes what is in one array or object. In an array, every `key` is empty. */
export interface Visitor {
  /** An array or object starts. Returns the visitor that walks it, or nothing to have it whole, through `take`. */
  enter(key: string, isArray: boolean): Visitor | undefined;
  take(key: string, value: JsonValue): void;
  /** A value that was to be taken whole has grown large, at some key. Returns a visitor to walk it after all, from its start. */
  walkInstead?(begun: JsonList, openKey: string): Visitor | undefined;
}

/** Passes over a value. */
export const IGNORE: Visitor = { enter: () => IGNORE, take: () => {} };
/** A visitor that is given each item whole. */
export const each = (take: Visitor['take']): Visitor => ({ enter: () => undefined, take });

/** What is held lives on the heap. These are its bytes when `walkInstead` is asked, and the most that there may be. */
const [LARGE_BYTES, MOST_HELD_BYTES] = [2 ** 24, 2 ** 27];
const [SCALAR_BYTES, LIST_BYTES] = [40, 200];
const [COMMA, COLON, BACKSLASH, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from(',:\\[]{}');
const ENDS_WORD = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte <= SPACE || ',:[]{}"'.includes(String.fromCharCode(byte))),
);

type Expected = 'a value' | 'a value or "]"' | 'a key' | 'a key or "}"' | '":"' | '"," or the end of the list';

interface Frame {
  isArray: boolean;
  key: string;
  /** Either it is walked, or it is held. */
  visitor: Visitor | undefined;
  held: JsonList | undefined;
  /** The bytes that were held when it began. */
  base: number;
}

/** A key that comes twice keeps both of its lists, as it does when it is walked. */
function joined(before: JsonValue | undefined, value: JsonValue): JsonValue {
  if (!Array.isArray(before) || !Array.isArray(value)) return value;
  for (const item of value) before.push(item);
  return before;
}

/** Gives a visitor what is in a list that was held. */
export function replay(list: JsonList, visitor: Visitor): void {
  list.forEach((value: JsonValue, place: string | number) => {
    const key = typeof place === 'string' ? place : '';
    const inner = value instanceof Map || Array.isArray(value) ? visitor.enter(key, Array.isArray(value)) : undefined;
    if (inner) replay(value as JsonList, inner);
    else visitor.take(key, value);
  });
}

/** Reads any number of JSON values, one after another, and gives each to the root visitor. */
export class JsonWalker {
  line = 1;
  /** How many values have been read whole. */
  heldValues = 0;
  /** The root, and then every array or object that is open. */
  private readonly frames: Frame[];
  private frame: Frame;
  private expected: Expected = 'a value';
  private heldBytes = 0;
  private readonly mostBytes = Math.min(MOST_HELD_BYTES, Math.max(maxBytes(), 2 ** 20));
  /** When the held bytes are next looked at. */
  private checkAt = Math.min(LARGE_BYTES, this.mostBytes / 2);

  constructor(root: Visitor) {
    this.frames = [(this.frame = { isArray: true, key: '', visitor: root, held: undefined, base: 0 })];
  }

  /** Takes every whole token, and returns the offset at which the rest starts. */
  read(bytes: Buffer, last: boolean): number {
    const { length } = bytes;
    const textAt = slicerOf(bytes);
    let at = 0;
    while (at < length) {
      const byte = bytes[at];
      let end = at + 1;
      if (byte <= SPACE) {
        if (byte === CR && end === length) break;
        if (byte === LF || (byte === CR && bytes[end] !== LF)) this.line++;
      } else if (byte === QUOTE) {
        let isEscaped = false;
        for (; end < length && bytes[end] !== QUOTE && bytes[end] >= SPACE; end++) {
          isEscaped ||= bytes[end] === BACKSLASH;
          if (bytes[end] === BACKSLASH) end++;
        }
        if (end >= length && !last) break;
        if (bytes[end++] !== QUOTE) throw bad('a string is not closed on its line; is the file cut short?');
        this.takeScalar(isEscaped ? this.unescape(textAt(at, end)) : textAt(at + 1, end - 1));
      } else if (ENDS_WORD[byte]) {
        this.takeMark(byte);
      } else {
        while (end < length && !ENDS_WORD[bytes[end]]) end++;
        if (end === length) break;
        const word = textAt(at, end);
        const value = scalarOf(word);
        if (value !== undefined) this.takeScalar(value);
        // Files that were joined end to end keep their byte-order marks.
        else if (word !== '\ufeff') throw this.unexpected(word);
      }
      at = end;
    }
    return at;
  }

  end(): void {
    if (this.frames.length > 1) throw bad('the JSON ends before all its brackets are closed; is it cut short?');
  }

  private unescape(literal: string): string {
    try {
      return JSON.parse(literal) as string;
    } catch {
      throw this.unexpected(literal);
    }
  }

  private takeScalar(value: JsonScalar | null): void {
    const { expected, frame } = this;
    const isKey = expected === 'a key' || expected === 'a key or "}"';
    if (isKey ? typeof value !== 'string' : expected !== 'a value' && expected !== 'a value or "]"')
      throw this.unexpected(String(value));
    this.hold(SCALAR_BYTES + (typeof value === 'number' ? 0 : 2 * String(value).length));
    if (!isKey) return this.add(value);
    frame.key = value as string;
    this.expected = '":"';
  }

  private takeMark(mark: number): void {
    const { expected, frame } = this;
    const mayClose =
      expected === 'a value or "]"' || expected === 'a key or "}"' || expected === '"," or the end of the list';
    if (mark === COLON && expected === '":"') this.expected = 'a value';
    else if (mark === COMMA && expected === '"," or the end of the list')
      this.expected = frame.isArray ? 'a value' : 'a key';
    else if (mark === (frame.isArray ? CLOSE_ARRAY : CLOSE_OBJECT) && mayClose) this.leave();
    else if ((mark === OPEN_ARRAY || mark === OPEN_OBJECT) && (expected === 'a value' || expected === 'a value or "]"'))
      this.enter(mark === OPEN_ARRAY);
    else throw this.unexpected(String.fromCharCode(mark));
  }

  private enter(isArray: boolean): void {
    if (this.frames.length > MAX_NESTING) throw pastLimit(TOO_DEEP);
    this.hold(LIST_BYTES);
    const visitor = this.frame.visitor?.enter(this.frame.key, isArray);
    const held = visitor ? undefined : isArray ? [] : new Map<string, JsonValue>();
    this.frames.push((this.frame = { isArray, key: '', visitor, held, base: this.heldBytes }));
    this.expected = isArray ? 'a value or "]"' : 'a key or "}"';
  }

  private leave(): void {
    const { held } = this.frames.pop() as Frame;
    this.frame = this.frames[this.frames.length - 1];
    this.add(held);
  }

  /** A list that was walked has no value. */
  private add(value: JsonValue | undefined): void {
    const { visitor, held, key, base } = this.frame;
    if (visitor) this.heldBytes = base;
    if (held) this.heldValues++;
    if (value !== undefined) {
      if (visitor) visitor.take(key, value);
      else if (Array.isArray(held)) held.push(value);
      else held?.set(key, joined(held.get(key), value));
    }
    this.expected = this.frames.length === 1 ? 'a value' : '"," or the end of the list';
  }

  private hold(bytes: number): void {
    if ((this.heldBytes += bytes) <= this.checkAt) return;
    if (this.checkAt === this.mostBytes) {
      const cause = `one node or record, with the keys above it, takes more than the limit of ${formatBytes(this.mostBytes)} in memory`;
      throw pastLimit(cause);
    }
    this.checkAt = this.mostBytes;
    const { frames } = this;
    const first = frames.findIndex(({ held }) => held);
    for (let depth = first; depth > 0 && depth < frames.length; depth++) {
      const [outer, frame] = [frames[depth - 1], frames[depth]];
      const begun = frame.held as JsonList;
      frame.visitor =
        depth === first
          ? outer.visitor?.walkInstead?.(begun, frame.key)
          : outer.visitor?.enter(outer.key, frame.isArray);
      if (!frame.visitor) return;
      replay(begun, frame.visitor);
      [frame.held, frame.base] = [undefined, outer.base + LIST_BYTES + 2 * outer.key.length];
    }
  }

  private unexpected(found: string): Fault {
    return bad(`this is not valid JSON: expected ${this.expected}, but found ${describe(found)}`);
  }
}
