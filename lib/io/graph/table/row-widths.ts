// A row of another width is the only sign of a label that was split, or of a list of neighbours.
import { SPACE } from '../../text/characters.js';
import { ambiguous } from '../../text/fault.js';
import type { Records } from '../lines/records.js';
import { isNumeric } from './cell-words.js';
import type { TableLayout } from './layout.js';

export const IF_LISTS = 'each row is a node and then its neighbours, give format: "adjacency" (--format adjacency)';
export const IF_HEADER = 'if the first row is a header or a title, give header: true (--header)';
const OTHER_REMEDIES =
  'quote labels that hold the separator, keep one kind of row with the where option (--where), ' +
  'or to ignore the other fields, give from and to (--from, --to) as column numbers';

/** Whether all that follows the two nodes of a row is weights, and cannot be more nodes or the rest of a label. */
function hasOnlyWeights(cells: readonly string[]): boolean {
  const extras = cells.slice(2);
  if (!extras.every((cell) => cell === '' || isNumeric(cell))) return false;
  return extras.length < 2 || !cells.every((cell) => /^\d+$/.test(cell));
}

export class RowWidths {
  /** How many fields a row is expected to have, with and without the empty ones at its end. */
  width = -1;
  filled = -1;
  /** The first row that has both ends. */
  firstRow = { line: 0, cells: [] as string[] };
  /** Whether a table with no header was let through with rows of several widths. */
  isRagged = false;

  constructor(
    private readonly records: Records,
    private readonly layout: TableLayout,
  ) {}

  /** Checks the current record, which has both ends and not the expected width. `rowsBefore` had both ends too. */
  check(rowsBefore: number): void {
    const { records } = this;
    const { header, anyWidth, plan } = this.layout;
    const isFirst = rowsBefore === 0;
    if (isFirst) {
      this.firstRow = { line: records.line, cells: records.texts() };
      [this.width, this.filled] = [Math.min(records.width, header?.width ?? Infinity), records.filled];
    }
    this.isRagged ||= !header && !isFirst;
    const isTooLong = header !== undefined && records.filled > header.width;
    // Among blanks an empty field leaves no trace, so a short row is as suspect as a long one.
    const isShortInOrder = isFirst || (header !== undefined && records.delimiter !== SPACE);
    if (anyWidth || (!isTooLong && isShortInOrder)) return;
    if (
      !isTooLong &&
      plan.from + plan.to[0] === 1 &&
      hasOnlyWeights(records.texts()) &&
      hasOnlyWeights(this.firstRow.cells)
    )
      return;
    const other = isTooLong ? header : this.firstRow;
    const cause =
      `this row has ${records.filled} fields, but line ${other.line} has ${other.cells.length}. ` +
      `${header ? 'Lists of neighbours need "adjacency" as the format option' : `If ${IF_LISTS}`}. Otherwise ${OTHER_REMEDIES}${rowsBefore === 1 && !header ? `; ${IF_HEADER}` : ''}`;
    throw ambiguous(cause);
  }
}
