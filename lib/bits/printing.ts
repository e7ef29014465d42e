// Vectors and matrices as text.
import { getBit, type MatrixView, rowStart } from '../kernels/view.js';
import { failure } from '../support/errors.js';
import { allocate } from '../support/memory.js';
import { formatCount } from '../support/text.js';

/** V8's limit. */
const LONGEST_STRING = 2 ** 29 - 24;
const DIGITS = '0123456789abcdef';
const PREVIEW_ROWS = 8;
const PREVIEW_COLUMNS = 64;

export function checkTextLength(length: number): void {
  if (length <= LONGEST_STRING) return;
  throw failure(
    'BITWALK_LIMIT',
    `The text would have ${formatCount(Math.ceil(length))} characters, and a string holds ${formatCount(LONGEST_STRING)}. ` +
      'Use toWords or saveMatrix.',
  );
}

/** ASCII text built in bytes, because joining millions of short strings can exhaust the heap. */
class TextBuilder {
  readonly #bytes: Uint8Array;
  #length = 0;

  constructor(longest: number) {
    checkTextLength(longest);
    this.#bytes = allocate(Uint8Array, longest, 'The text');
  }

  add(text: string): void {
    for (let i = 0; i < text.length; i++) this.#bytes[this.#length++] = text.charCodeAt(i);
  }

  toString(): string {
    return new TextDecoder().decode(this.#bytes.subarray(0, this.#length));
  }
}

/** Each row is `items` pieces of at most `itemLength` characters. */
function printRows(
  rows: number,
  items: number,
  itemLength: number,
  [open, between, close]: readonly string[],
  item: (row: number, index: number) => string,
): string {
  const text = new TextBuilder(rows * (items * itemLength + between.length) + open.length + close.length);
  text.add(open);
  for (let row = 0; row < rows; row++) {
    if (row > 0) text.add(between);
    for (let index = 0; index < items; index++) text.add(item(row, index));
  }
  text.add(close);
  return text.toString();
}

export function printVector(row: MatrixView): string {
  const text = new TextBuilder(Math.ceil((row.columns * 9) / 8));
  for (let bit = row.columns - 1; bit >= 0; bit--) {
    text.add(DIGITS[getBit(row, 0, bit)]);
    if (bit > 0 && bit % 8 === 0) text.add(' ');
  }
  return text.toString();
}

export function printBits(view: MatrixView): string {
  return printRows(
    view.rows,
    view.columns,
    1,
    ['{ ', '\n  ', ' }'],
    (row, column) => DIGITS[getBit(view, row, column)],
  );
}

export function printHex(view: MatrixView): string {
  return printRows(view.rows, Math.ceil(view.columns / 4), 1, ['', '\n', ''], (row, index) => {
    let digit = 0;
    for (let column = 4 * index; column < 4 * index + 4; column++) digit = 2 * digit + getBit(view, row, column);
    return DIGITS[digit];
  });
}

export function printWords(view: MatrixView): string {
  if (view.rows === 0) return '{  }';
  const longestWord = ', -2147483648'.length;
  return printRows(view.rows, Math.ceil(view.columns / 32), longestWord, ['{ {', '},\n  {', '} }'], (row, index) => {
    return `${index > 0 ? ', ' : ''}${view.cells[rowStart(view, row) + index]}`;
  });
}

/** The top left corner, one indented line a row. */
export function previewRows(view: MatrixView): string {
  const columns = Math.min(view.columns, PREVIEW_COLUMNS);
  const lines = Array.from({ length: columns > 0 ? Math.min(view.rows, PREVIEW_ROWS) : 0 }, (_, row) => {
    const bits = Array.from({ length: columns }, (_, column) => getBit(view, row, column));
    return `\n  ${bits.join('')}${view.columns > columns ? '…' : ''}`;
  });
  return lines.join('') + (lines.length > 0 && view.rows > lines.length ? '\n  …' : '');
}
