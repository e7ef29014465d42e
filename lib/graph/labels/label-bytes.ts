// Labels as bytes, and their hash. A string is stored as WTF-8, which is UTF-8 that also admits lone surrogates.
// A number is stored as NUMBER_MARK followed by its decimal text.
import { allocate } from '../../support/memory.js';
import { checkHeapRoom, LEAST_CHECKED_BYTES, textBytes } from './heap-room.js';
import type { Label } from './label.js';

/** Starts a label that is a number. No WTF-8 text holds this byte. */
export const NUMBER_MARK = 0xff;
const ZERO = 0x30;
/** `String.fromCharCode` takes its units as arguments, so a long label is decoded in pieces. */
const UNITS_PER_PIECE = 4096;
/** A piece's header, and what joins it to the others. */
const PIECE_BYTES = 56;
/** Holds nearly every real label. A longer one gets an array of its own, so that no large one is kept. */
const SHARED_ROOM_BYTES = 1024;
/** One array is kept for each length up to this, which comes to 8,256 elements in all. */
const LONGEST_SHORT_LABEL = 128;

const unitsByLength: (number[] | undefined)[] = [];
let sharedRoom: Room | undefined;
let decoder: InstanceType<typeof TextDecoder> | undefined;
let key: Int32Array | undefined;

/** Memory to write labels in, by bytes or by words. */
export class Room {
  readonly view: DataView;

  constructor(readonly bytes: Uint8Array) {
    this.view = viewOf(bytes);
  }

  /** A room that is large enough for a label. The next call may return the same one. */
  static for(label: Label): Room {
    if (typeof label === 'string' && 3 * label.length > SHARED_ROOM_BYTES) {
      return new Room(allocate(Uint8Array, 3 * label.length, 'A label'));
    }
    return (sharedRoom ??= new Room(new Uint8Array(SHARED_ROOM_BYTES)));
  }

  /** `encodeLabel`, four characters at a time if they are ASCII. */
  write(label: Label, start: number): number {
    if (typeof label !== 'string') {
      return label >>> 0 === label ? this.writeId(label, start) : encodeLabel(label, this.bytes, start);
    }
    const { view } = this;
    const { length } = label;
    let allBits = 0;
    let i = 0;
    for (; i + 4 <= length; i += 4) {
      const a = label.charCodeAt(i);
      const b = label.charCodeAt(i + 1);
      const c = label.charCodeAt(i + 2);
      const d = label.charCodeAt(i + 3);
      allBits |= a | b | c | d;
      view.setInt32(start + i, a | (b << 8) | (c << 16) | (d << 24), true);
    }
    for (; i < length; i++) {
      const unit = label.charCodeAt(i);
      allBits |= unit;
      view.setUint8(start + i, unit);
    }
    return allBits < 0x80 ? start + length : encodeLabel(label, this.bytes, start);
  }

  /** Without a string of the digits, which takes longer to make than all the rest. */
  private writeId(id: number, start: number): number {
    const { bytes } = this;
    let end = start + 2;
    for (let bound = 10; bound <= id; bound *= 10) end++;
    bytes[start] = NUMBER_MARK;
    for (let at = end - 1, rest = id >>> 0; at > start; at--, rest = (rest / 10) >>> 0) bytes[at] = ZERO + (rest % 10);
    return end;
  }
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** An array that is large enough for `encodeLabel`. The next call may return the same one. */
export function roomFor(label: Label): Uint8Array {
  return Room.for(label).bytes;
}

/** Writes a label into `out`, and returns where it ends. */
export function encodeLabel(label: Label, out: Uint8Array, start = 0): number {
  let end = start;
  if (typeof label === 'number') out[end++] = NUMBER_MARK;
  const text = typeof label === 'string' ? label : String(label);
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit < 0x80) {
      out[end++] = unit;
      continue;
    }
    const point = text.codePointAt(i) as number;
    const followers = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
    out[end++] = (0xff80 >> followers) | (point >> (6 * followers));
    for (let shift = 6 * (followers - 1); shift >= 0; shift -= 6) out[end++] = 0x80 | ((point >> shift) & 0x3f);
    if (followers === 3) i++;
  }
  return end;
}

/** The label that `encodeLabel` wrote. Any other bytes give some label, and never an error. */
export function decodeLabel(bytes: Uint8Array, start: number, end: number): Label {
  if (start < end && bytes[start] === NUMBER_MARK) return Number(decodeText(bytes, start + 1, end));
  return decodeText(bytes, start, end);
}

/** What `decodeLabel` leaves on JavaScript's heap. A small whole number takes nothing but its place in a list. */
export function decodedBytes(bytes: Uint8Array, start: number, end: number): number {
  if (start < end && bytes[start] === NUMBER_MARK) {
    const number = decodeLabel(bytes, start, end) as number;
    return (number | 0) === number ? 0 : textBytes(1);
  }
  let units = 0;
  let largest = 0;
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte < 0x80 || byte >= 0xc0) units += byte >= 0xf0 ? 2 : 1;
    if (byte > largest) largest = byte;
  }
  // A character past Latin-1 starts with 0xc4 or more, and makes the whole string take two bytes a unit.
  return textBytes(units, largest < 0xc4 ? 1 : 2) + PIECE_BYTES * Math.floor(units / UNITS_PER_PIECE);
}

/** Short ASCII, which most labels are, goes through a kept array of its own length, and so leaves no garbage. */
function decodeText(bytes: Uint8Array, start: number, end: number): string {
  const length = end - start;
  if (length > LONGEST_SHORT_LABEL) return decodeLongText(bytes, start, end);
  const units = (unitsByLength[length] ??= new Array<number>(length).fill(0));
  let allBits = 0;
  for (let i = 0; i < length; i++) {
    units[i] = bytes[start + i];
    allBits |= units[i];
  }
  return allBits < 0x80 ? String.fromCharCode.apply(null, units) : decodeAnyText(bytes, start, end);
}

/** The platform's decoder is far quicker on long text, but replaces lone surrogates, and a browser's takes no shared memory. */
function decodeLongText(bytes: Uint8Array, start: number, end: number): string {
  if (end - start > LEAST_CHECKED_BYTES) checkHeapRoom(decodedBytes(bytes, start, end), 'A label');
  const text = (decoder ??= new TextDecoder('utf-8', { ignoreBOM: true })).decode(bytes.slice(start, end));
  return text.includes('\ufffd') ? decodeAnyText(bytes, start, end) : text;
}

function decodeAnyText(bytes: Uint8Array, start: number, end: number): string {
  let text = '';
  let units: number[] = [];
  for (let at = start; at < end;) {
    let point = bytes[at++];
    if (point >= 0x80) {
      const followers = point < 0xe0 ? 1 : point < 0xf0 ? 2 : 3;
      point &= 0x3f >> followers;
      for (let i = 0; i < followers; i++) point = (point << 6) | (bytes[at++] & 0x3f);
    }
    if (point < 0x10000) units.push(point);
    else units.push(0xd7c0 + (point >> 10), 0xdc00 | (point & 0x3ff));
    if (units.length >= UNITS_PER_PIECE) {
      text += String.fromCharCode(...units);
      units = [];
    }
  }
  return text + String.fromCharCode(...units);
}

/** Two random words, the same throughout a thread. */
export function hashKey(): Int32Array {
  return (key ??= crypto.getRandomValues(new Int32Array(2)));
}

/**
 * HalfSipHash-1-3 (Aumasson and Bernstein). Without the key, nobody can write a file whose labels collide.
 */
export function hashBytes(key0: number, key1: number, bytes: DataView, start: number, end: number): number {
  let v0 = key0 | 0;
  let v1 = key1 | 0;
  let v2 = key0 ^ 0x6c796765;
  let v3 = key1 ^ 0x74656462;
  const wholeWords = (end - start) >>> 2;
  // One round for each whole word, one for the tail with the length, and three to finish.
  for (let round = 0, at = start; round < wholeWords + 4; round++) {
    let word = 0;
    if (round < wholeWords) {
      word = bytes.getInt32(at, true);
      at += 4;
    } else if (round === wholeWords) {
      word = (end - start) << 24;
      for (let shift = 0; at < end; shift += 8) word |= bytes.getUint8(at++) << shift;
    } else if (round === wholeWords + 1) {
      v2 ^= 0xff;
    }
    v3 ^= word;
    v0 = (v0 + v1) | 0;
    v1 = ((v1 << 5) | (v1 >>> 27)) ^ v0;
    v0 = (v0 << 16) | (v0 >>> 16);
    v2 = (v2 + v3) | 0;
    v3 = ((v3 << 8) | (v3 >>> 24)) ^ v2;
    v0 = (v0 + v3) | 0;
    v3 = ((v3 << 7) | (v3 >>> 25)) ^ v0;
    v2 = (v2 + v1) | 0;
    v1 = ((v1 << 13) | (v1 >>> 19)) ^ v2;
    v2 = (v2 << 16) | (v2 >>> 16);
    v0 ^= word;
  }
  return v1 ^ v3;
}
