// Turns text into valid UTF-8, a chunk at a time. UTF-8 itself is only checked, and passes through without a copy.
import { isUtf8 } from 'node:buffer';
import type { TextDecoder as Decoder } from 'node:util';
import { describe } from '../../support/text.js';
import { countLineBreaks } from './characters.js';
import { ambiguous, bad, Fault } from './fault.js';

const SNIFFED_BYTES = 256;
const NOTHING: Buffer = Buffer.alloc(0);
const NAME_IT = 'name its encoding with the encoding option (--encoding)';
const BYTE_ORDER_MARKS = [
  ['\xef\xbb\xbf', 'utf-8'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
] as const;
/** A declaration that can be read byte by byte is not in UTF-16, whatever it claims. */
const XML_DECLARATION = /^<\?xml\s[^>]*encoding\s*=\s*["'](?!utf|ucs|(?:us-)?ascii)([\w.-]+)["']/i;

/** How many bytes at the end may be the start of a character of UTF-8 that the next chunk completes. */
function unfinishedTail(bytes: Buffer): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back];
    if (byte >= 0xc0) return back;
    if (byte < 0x80) break;
  }
  return 0;
}

function notIn(encoding: string, bytes: Buffer): Fault {
  const before = new TextDecoder(encoding).decode(bytes).split('\ufffd', 1)[0];
  const cause = `the text is not ${encoding.toUpperCase()}; ${NAME_IT}, such as windows-1252, or save it as UTF-8`;
  return ambiguous(cause, countLineBreaks(Buffer.from(before)));
}

/** The encoding is that of a byte-order mark, or else the caller's, or else that which XML declares, or else UTF-8. */
export class Utf8Transcoder {
  private started = false;
  private held = NOTHING;
  private decoder: Decoder | undefined;

  constructor(private readonly encoding?: string) {}

  /** The UTF-8 for the next bytes, which may be a view of them. A fault's line counts from 0, at the first of them. */
  convert(chunk: Uint8Array, last: boolean): Buffer {
    let bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.byteLength);
    if (this.held.length > 0) bytes = Buffer.concat([this.held, bytes]);
    if (!this.started && (last || bytes.length >= SNIFFED_BYTES)) bytes = this.start(bytes);
    const whole = !this.started ? 0 : bytes.length - (last || this.decoder ? 0 : unfinishedTail(bytes));
    this.held = whole < bytes.length ? Buffer.from(bytes.subarray(whole)) : NOTHING;
    const text = this.toUtf8(bytes.subarray(0, whole), last);
    const zero = text.indexOf(0);
    if (zero < 0) return text;
    const cause = `a zero byte: this is a binary or damaged file. If it is UTF-16 with no byte-order mark, ${NAME_IT}`;
    throw bad(cause, countLineBreaks(text.subarray(0, zero)));
  }

  /** Settles the encoding, and returns the first bytes without their mark. */
  private start(head: Buffer): Buffer {
    this.started = true;
    const opening = head.toString('latin1', 0, SNIFFED_BYTES);
    const [mark = '', marked] = BYTE_ORDER_MARKS.find(([bytes]) => opening.startsWith(bytes)) ?? [];
    const encoding = marked ?? this.encoding ?? XML_DECLARATION.exec(opening)?.[1] ?? 'utf-8';
    try {
      if (!/^utf-?8$/i.test(encoding)) this.decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
    } catch {
      throw ambiguous(`the encoding ${describe(encoding)} is not known; ${NAME_IT}, or save it as UTF-8`, 0);
    }
    return head.subarray(mark.length);
  }

  private toUtf8(bytes: Buffer, last: boolean): Buffer {
    const { decoder } = this;
    if (!decoder && isUtf8(bytes)) return bytes;
    if (!decoder) throw notIn('utf-8', bytes);
    try {
      // Always as a stream: in one call, some releases of Node take Windows-1252 for Latin-1.
      return Buffer.from(decoder.decode(bytes, { stream: true }) + (last ? decoder.decode() : ''));
    } catch {
      throw notIn(decoder.encoding, bytes);
    }
  }
}
