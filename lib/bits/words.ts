// Bits to and from the outside: 32-bit words with no padding between rows, and their base64 form in JSON.
import { cellsFor, clearTail, type MatrixView, rowStart } from '../kernels/view.js';
import { checkArrayLike, outOfRange, wrongType } from '../support/checks.js';
import { allocate } from '../support/memory.js';
import { describe } from '../support/text.js';
import { checkTextLength } from './printing.js';
import { checkBit, IncompatibleDimensionException } from './shape.js';

const JSON_VERSION = 1;
/** A multiple of three, so that pieces of base64 join up. */
const BASE64_PIECE_BYTES = 3 * 4096;

export function wordsFor(bits: number): number {
  return (bits + 31) >>> 5;
}

export function checkWordCount(name: string, words: ArrayLike<number>, count: number): void {
  checkArrayLike(name, words);
  if (words.length === count) return;
  throw new IncompatibleDimensionException(`${name} must have ${count} words of 32 bits, but has ${words.length}`);
}

/** Fills the row of `bits` bits at `start` from `words[from]` on. Words count modulo 2³². */
export function readRow(cells: Int32Array, start: number, bits: number, words: ArrayLike<number>, from: number): void {
  for (let i = 0, count = wordsFor(bits); i < count; i++) {
    const word = words[from + i];
    if (!Number.isInteger(word)) throw wrongType(`Word ${from + i}`, 'an integer', word);
    cells[start + i] = word;
  }
  clearTail(cells, start, bits);
}

/** Fills the row at `start` from 0s and 1s, or booleans. `name` is what an error calls each. */
export function readBits(cells: Int32Array, start: number, bits: ArrayLike<number | boolean>, name: string): void {
  for (let from = 0, { length } = bits; from < length; from += 32) {
    let cell = 0;
    for (let at = from, to = Math.min(from + 32, length); at < to; at++) {
      const given = bits[at];
      // Comparing with 0 and with 1 in turn would be a branch that random bits defeat.
      const bit = typeof given === 'number' && (given & 1) === given ? given : Number(checkBit(name, given));
      cell |= bit << at;
    }
    cells[start + (from >>> 5)] = cell;
  }
}

export function readWords(view: MatrixView, words: ArrayLike<number>): void {
  const count = wordsFor(view.columns);
  for (let row = 0; count > 0 && row < view.rows; row++) {
    readRow(view.cells, rowStart(view, row), view.columns, words, row * count);
  }
}

export function toWords(view: MatrixView): Uint32Array {
  const count = wordsFor(view.columns);
  const words = allocate(Uint32Array, view.rows * count, 'A copy of the words');
  if (count === cellsFor(view.columns)) {
    words.set(view.cells);
  } else {
    for (let row = 0, at = 0; row < view.rows; row++) {
      for (let i = 0, start = rowStart(view, row); i < count; i++) words[at++] = view.cells[start + i];
    }
  }
  return words;
}

/** The fields that the JSON forms of vectors and matrices share. */
export function jsonFields(view: MatrixView): { version: typeof JSON_VERSION; words: string } {
  checkTextLength((view.rows * wordsFor(view.columns) * 16) / 3);
  const { buffer, byteLength } = toWords(view);
  let words = '';
  for (let at = 0; at < byteLength; at += BASE64_PIECE_BYTES) {
    words += btoa(String.fromCharCode(...new Uint8Array(buffer, at, Math.min(BASE64_PIECE_BYTES, byteLength - at))));
  }
  return { version: JSON_VERSION, words };
}

export function checkJsonType(json: { type: string; version: number }, type: string): void {
  if (typeof json !== 'object' || json === null) throw wrongType('json', `the object from ${type}'s toJSON`, json);
  if (json.type !== type) throw wrongType('json.type', describe(type), json.type);
  if (json.version !== JSON_VERSION) throw outOfRange('json.version', `${JSON_VERSION} in this release`, json.version);
}

function decodeBase64(text: unknown): string {
  try {
    if (typeof text === 'string') return atob(text);
  } catch {
    // Reported below.
  }
  throw wrongType('json.words', 'base64 text', text);
}

export function wordsFromBase64(text: unknown, count: number): Uint32Array {
  const binary = decodeBase64(text);
  if (binary.length !== 4 * count) {
    throw new IncompatibleDimensionException(`json.words must hold ${4 * count} bytes, but holds ${binary.length}`);
  }
  const words = allocate(Uint32Array, count, 'Reading the JSON');
  for (let i = 0; i < binary.length; i++) words[i >>> 2] |= binary.charCodeAt(i) << (8 * i);
  return words;
}
