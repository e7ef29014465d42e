// The public functions on files of matrices. They check their arguments, and then load the code that does the work.
import { BitMatrix, BooleanMatrix } from '../bits/matrix-classes.js';
import type { JobOptions } from '../jobs/job.js';
import { wrongType } from '../support/checks.js';
import { loadFrom, saveTo } from './paths.js';

/** Saves a matrix, as it is at the call, as a `.bwk` file. An old file stays whole until the new one is. */
export async function saveMatrix(
  matrix: BitMatrix | BooleanMatrix,
  path: string | URL,
  options?: JobOptions,
): Promise<void> {
  if (!(matrix instanceof BitMatrix || matrix instanceof BooleanMatrix)) {
    throw wrongType('matrix', 'a BitMatrix or a BooleanMatrix', matrix);
  }
  const { kind } = matrix;
  await matrix.lend((view) =>
    saveTo(path, options, view.cells.byteLength, (code) => code.encodeMatrix({ kind, view })),
  );
}

/** Loads what {@link saveMatrix} saved, as the class that it had. A cut, damaged or newer file is refused. */
export async function loadMatrix(path: string | URL, options?: JobOptions): Promise<BitMatrix | BooleanMatrix> {
  const { kind, view } = await loadFrom(path, options, (code) => code.loadMatrixJob);
  return kind === 'BitMatrix' ? BitMatrix.fromView(view) : BooleanMatrix.fromView(view);
}
