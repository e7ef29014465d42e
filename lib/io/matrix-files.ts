// The public functions on files of matrices. They check their arguments, and then load the code that does the work.
import { loadingCode } from '#platform/io/file-code';
import { BitMatrix, BooleanMatrix } from '../bits/matrix-classes.js';
import { checkJobOptions, type JobOptions } from '../jobs/job.js';
import { wrongType } from '../support/checks.js';
import { fileAt, saveTo } from './paths.js';

/** Saves a matrix, as it is at the call, as a `.bwk` file. An old file stays whole until the new one is. */
export async function saveMatrix(
  matrix: BitMatrix | BooleanMatrix,
  path: string | URL,
  options?: JobOptions,
): Promise<void> {
  if (!(matrix instanceof BitMatrix || matrix instanceof BooleanMatrix)) {
    throw wrongType('matrix', 'a BitMatrix or a BooleanMatrix', matrix);
  }
  const job = checkJobOptions(options);
  await matrix.lend((view) =>
    saveTo(path, ({ encodeMatrix }) => encodeMatrix({ kind: matrix.kind, view }), view.cells.byteLength, job),
  );
}

/** Loads what {@link saveMatrix} saved, as the class that it had. A cut, damaged or newer file is refused. */
export async function loadMatrix(path: string | URL, options?: JobOptions): Promise<BitMatrix | BooleanMatrix> {
  const job = checkJobOptions(options);
  const [file, { load, loadMatrixJob }] = await Promise.all([fileAt(path), loadingCode()]);
  const { kind, view } = await load(loadMatrixJob, file, job);
  return kind === 'BitMatrix' ? BitMatrix.fromView(view) : BooleanMatrix.fromView(view);
}
