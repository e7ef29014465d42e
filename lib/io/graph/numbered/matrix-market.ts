// Matrix Market (Boisvert, Pozo and Remington, 1996). The entry in row i and column j is an edge from i to j.
import { describe } from '../../../support/text.js';
import { NINE, POINT, ZERO } from '../../text/characters.js';
import { bad } from '../../text/fault.js';
import { DeclaredSizeReader } from './declared-size.js';

const BANNER =
  /^%+ ?matrixmarket matrix (coordinate|array) (real|double|integer|unsigned-integer|complex|pattern)(?: (general|symmetric|skew-symmetric|hermitian))?$/;
/** Fortran writes D for E, and some locales a comma for the point. */
const NUMBER = /^[+-]?(?:(\d+(?:[.,]\d*)?|[.,]\d+)(?:[ed][+-]?\d+)?|inf(?:inity)?|nan)$/i;
const MINUS = 0x2d;

export class MatrixMarketReader extends DeclaredSizeReader {
  protected readonly sizeLine = 'its size line';
  protected readonly formatName = 'Matrix Market';
  /** Undefined until the banner has been read. */
  private isArray: boolean | undefined = undefined;
  private valuesPerEntry = 0;
  /** An array that stores one triangle starts each column this far below the diagonal. -1 if it stores all. */
  private triangleGap = -1;
  private row = 0;
  private column = 0;

  protected readRecords(): void {
    const { records } = this;
    while (records.next()) {
      if (this.isArray === undefined) this.readBanner();
      else if (records.marking !== 'none') continue;
      else if (this.nodeCount < 0) this.readSize();
      else if (this.isArray) this.readArrayEntry();
      else this.readCoordinateEntry();
    }
  }

  private readBanner(): void {
    const text = this.records.texts(8).join(' ').toLowerCase();
    if (this.records.marking !== 'none' && !/^%+ ?matrixmarket/.test(text)) return;
    const banner = BANNER.exec(text);
    if (!banner || text.includes('array pattern')) {
      throw this.unexpected('a banner such as "%%MatrixMarket matrix coordinate pattern general"');
    }
    const [, layout, field, symmetry = 'general'] = banner;
    this.isArray = layout === 'array';
    this.valuesPerEntry = field === 'pattern' ? 0 : field === 'complex' ? 2 : 1;
    if (symmetry === 'general') return;
    this.hasUndirectedEdges = true;
    this.row = this.triangleGap = symmetry === 'skew-symmetric' ? 1 : 0;
  }

  private readSize(): void {
    const { records, isArray, triangleGap } = this;
    const sizes = Array.from({ length: isArray ? 2 : 3 }, (_, field) => records.wholeNumber(field));
    if (records.filled !== sizes.length || sizes.includes(-1)) {
      throw this.unexpected(`the numbers of ${isArray ? 'rows and columns' : 'rows, columns and entries'}`);
    }
    const [rows, columns, entries] = sizes;
    if (rows !== columns) throw bad(`a graph needs a square matrix, but this one is ${rows} × ${columns}`);
    if (!isArray) this.declare(rows, entries);
    else this.declare(rows, triangleGap < 0 ? rows * rows : (rows * (rows + 1)) / 2 - triangleGap * rows, 0);
  }

  private readCoordinateEntry(): void {
    const { valuesPerEntry } = this;
    if (this.records.filled < 2 + valuesPerEntry) {
      throw this.unexpected(
        ['a row and a column', 'a row, a column and a value', 'a row, a column and two values'][valuesPerEntry],
      );
    }
    // A stored zero is an edge too, so the values are only checked.
    for (let value = 0; value < valuesPerEntry; value++) this.isNonzero(2 + value);
    this.countEntry();
    this.sink.edge(this.nodeAt(0), this.nodeAt(1), this.hasUndirectedEdges);
  }

  /** The entries go down each column in turn. */
  private readArrayEntry(): void {
    const { valuesPerEntry } = this;
    // Several entries on a line would probably be a row, and reading them as a column would reverse every edge.
    if (this.records.filled !== valuesPerEntry)
      throw this.unexpected(valuesPerEntry === 1 ? 'one value' : 'two values');
    this.countEntry();
    const [first, last] = [this.isNonzero(0), this.isNonzero(valuesPerEntry - 1)];
    if (first || last) this.sink.edge(this.row, this.column, this.hasUndirectedEdges);
    if (++this.row < this.nodeCount) return;
    this.column++;
    this.row = this.triangleGap < 0 ? 0 : this.column + this.triangleGap;
  }

  /** Goes by the digits, so that 1e-400 is not rounded to zero. */
  private isNonzero(field: number): boolean {
    const { bytes, starts, ends } = this.records;
    const start = starts[field] + (bytes[starts[field]] === MINUS ? 1 : 0);
    let [at, points, nonzero] = [start, 0, false];
    for (; at < ends[field]; at++) {
      if (bytes[at] === POINT) points++;
      else if (bytes[at] < ZERO || bytes[at] > NINE) break;
      else nonzero ||= bytes[at] !== ZERO;
    }
    if (at === ends[field] && points <= 1 && at > start + points) return nonzero;
    const text = this.records.text(field);
    const number = NUMBER.exec(text);
    if (!number) throw bad(`expected a number, but found ${describe(text)}`);
    return number[1] === undefined || /[1-9]/.test(number[1]);
  }
}
