// Tells the format of a parameter file. Only LDData's files name theirs, so the others go by their layout.
import { integerPower } from '../../points/arithmetic.js';
import { fileError } from '../../support/file-error.js';
import { NumberReader } from './number-reader.js';
import type { SourceText } from './source.js';

/** A format of parameter files: SSJ's, LDData's and LatNet Builder's nets, a lattice, or Joe and Kuo's numbers. */
export type PointSetFormat = 'ssj' | 'dnet' | 'latnet' | 'latnet-interlaced' | 'lattice' | 'soboljk';

export const FORMATS: readonly PointSetFormat[] = ['ssj', 'dnet', 'latnet', 'latnet-interlaced', 'lattice', 'soboljk'];

const KEYWORD =
  /^\s*#[^\S\r\n]*(dnet|lattice|soboljk|plattice|sobol|shiftmod1|dshift|nuscramble|lmscramble)[^\S\r\n]*(?:[\r\n]|$)/;
const POLYNOMIAL_LATTICE = /^#[ \t]*Parameters for a polynomial lattice/im;
/** The formats of nets whose header values stand one to a line, by the number of those. */
const NETS_BY_HEADER: Record<number, PointSetFormat | undefined> = { 3: 'latnet', 4: 'dnet', 5: 'latnet-interlaced' };

interface Layout {
  /** The first six words as numbers. */
  first: number[];
  lines: number;
  /** How many lines of one word open the file, and the number of words on the line after them, if there is one. */
  singles: number;
  width: number;
}

function layoutOf(source: SourceText): Layout {
  const layout: Layout = { first: [], lines: 0, singles: 0, width: 0 };
  for (const reader = new NumberReader(source); !reader.atEnd && layout.first.length < 6;) {
    layout.first.push(Number(reader.word('a number')));
  }
  for (const reader = new NumberReader(source); !reader.atEnd; layout.lines++) {
    const length = reader.skipLine();
    if (layout.width === 0 && length === 1) layout.singles++;
    else layout.width ||= length;
  }
  return layout;
}

/** The format whose header accounts for every line of the file. */
function exactFit({ first, lines, singles, width }: Layout): PointSetFormat | undefined {
  const [a, b, c, d] = first;
  if (width === 0 && lines === 2 + a) return 'lattice';
  // With one column, the lines of the matrices look like more of the header.
  const hasMatrices = (header: number, count: number, columns: number): boolean =>
    lines === header + count && (columns === 1 ? width === 0 : singles === header && width === columns);
  if (hasMatrices(3, a, b)) return 'latnet';
  if (c === a * b && hasMatrices(5, c, d)) return 'latnet-interlaced';
  return undefined;
}

/** The likeliest format. That of a damaged file matters too, because its reader will name the fault. */
function guessFormat(source: SourceText): PointSetFormat | undefined {
  const commentMark = /#|\/\//.exec(source.text)?.[0];
  const layout = layoutOf(source);
  const { first, singles, width } = layout;
  const hasSsjHeader = first[0] >= 2 && integerPower(first[0], first[1]) === first[3];
  const opensWithTitles = new NumberReader(source).atTitles && singles === 0 && width >= 3;
  const opensWithSecondCoordinate =
    (singles <= 1 || (singles === 2 && width === 4)) && first[singles] === 2 && first[singles + 3] === 1;
  if (opensWithTitles || (opensWithSecondCoordinate && !hasSsjHeader)) return 'soboljk';
  const exact = exactFit(layout);
  if (commentMark === '//') return hasSsjHeader ? 'ssj' : (exact ?? 'ssj');
  if (exact) return exact;
  if (hasSsjHeader && (commentMark === undefined || singles !== 3) && singles !== 4) return 'ssj';
  if (width === 0) return singles >= 2 ? 'lattice' : undefined;
  return singles === 5 && commentMark === undefined ? 'ssj' : NETS_BY_HEADER[singles];
}

export function detectFormat(source: SourceText): PointSetFormat {
  const { name, text } = source;
  const keyword = KEYWORD.exec(text)?.[1] ?? (POLYNOMIAL_LATTICE.test(text) ? 'plattice' : undefined);
  const format = keyword ? FORMATS.find((known) => known === keyword) : guessFormat(source);
  if (format) return format;
  const formats = FORMATS.join(', ');
  if (keyword) {
    throw fileError(
      name,
      undefined,
      `the ${keyword} format cannot be read; those that can are ${formats}`,
      'BITWALK_UNSUPPORTED',
    );
  }
  const reader = new NumberReader(source);
  if (reader.atEnd) throw fileError(name, undefined, 'the file holds no numbers');
  reader.bigInteger('the first value of a parameter file');
  throw reader.fault(`the header fits no known format; name one of ${formats} with the format option (--format)`);
}
