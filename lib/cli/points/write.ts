import { renderProjection } from '../../plot/projection.js';
import type { PointSet } from '../../points/point-set.js';
import { checkIndex } from '../../support/checks.js';
import { formatCount } from '../../support/text.js';
import { print, printLines } from '../output.js';
import { buildPoints } from './build.js';
import type { PointFlags } from './flags.js';

const BLOCK_COORDINATES = 4096;
/** One line must fit in a string, with room to spare. */
const MOST_CSV_COLUMNS = 1e7;
/** More dots than this make a solid square, in a file that viewers refuse. */
const MOST_DRAWN_POINTS = 2 ** 17;
const RANDOMIZATION_NAMES = {
  shift: 'random shift',
  lms: 'left matrix scramble and shift',
  striped: 'striped matrix scramble and shift',
  nested: 'nested uniform scramble',
};

function* csvLines(points: PointSet, header: boolean): Generator<string> {
  const dimension = points.getDimension();
  if (dimension > MOST_CSV_COLUMNS)
    throw new Error(`A line of CSV holds at most ${formatCount(MOST_CSV_COLUMNS)} coordinates`);
  if (header) yield Array.from({ length: dimension }, (_, j) => `u${j}`).join(',');
  const step = Math.ceil(BLOCK_COORDINATES / dimension);
  const out = new Float64Array(step * dimension);
  for (let from = 0; from < points.getNumPoints(); from += step) {
    const block = points.toArray({ from, count: Math.min(step, points.getNumPoints() - from), out });
    for (let at = 0; at < block.length; at += dimension) yield block.subarray(at, at + dimension).join(',');
  }
}

function drawing(title: string, points: PointSet, { axes = [0, 1], randomize, transform }: PointFlags): string {
  const count = formatCount(points.getNumPoints());
  if (points.getDimension() < 2) throw new Error('--svg needs points of at least two coordinates');
  if (axes.length !== 2) throw new Error('--axes takes two coordinates, such as 0,1');
  for (const axis of axes) checkIndex('each of --axes', axis, points.getDimension());
  if (points.getNumPoints() > MOST_DRAWN_POINTS) {
    throw new Error(`--svg draws at most ${formatCount(MOST_DRAWN_POINTS)} points, but there are ${count}; lower -n`);
  }
  const notes = [`n = ${count}`, randomize && RANDOMIZATION_NAMES[randomize], transform && `${transform} transform`];
  return renderProjection(points, axes[0], axes[1], { title, subtitle: notes.filter(Boolean).join(', ') });
}

/** Carries out `bitwalk points`. */
export async function writePoints(set: string, flags: PointFlags): Promise<void> {
  if (flags.axes && !flags.svg) throw new Error('--axes needs --svg');
  const { title, points } = await buildPoints(set, flags);
  await (flags.svg ? print(drawing(title, points, flags)) : printLines(csvLines(points, flags.header ?? false)));
}
