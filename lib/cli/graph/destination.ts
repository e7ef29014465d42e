// Where `--out` sends the pairs, and in which format.
import { access, constants, stat } from 'node:fs/promises';
import { dirname, extname } from 'node:path';
import { pipeline, Readable } from 'node:stream';
import { createGzip } from 'node:zlib';
import { writeAtomically } from '../../io/atomic-file.js';
import { fileError } from '../../support/file-error.js';
import { untilAborted } from '../../support/pacer.js';
import { pairText } from '../../io/pairs/text.js';
import { encodeRelation } from '../../io/saved/relation-file.js';
import { failure } from '../../support/errors.js';
import { noProgress, type Progress } from '../../support/progress.js';
import { printable } from '../../support/text.js';
import { interruptSignal } from '../exit.js';
import { print } from '../output.js';
import { withProgressBar } from '../progress-bar.js';
import type { PairsSource } from './compute.js';
import type { PairsFlags } from './flags.js';

type OutFormat = NonNullable<PairsFlags['outFormat']>;

export interface Destination<Format extends string = OutFormat> {
  /** A path, or - for standard output. */
  file: string;
  format: Format;
  gzip: boolean;
  rawLabels: boolean;
}

/** A message names the first of each format's. */
export const PAIRS_EXTENSIONS: Record<OutFormat, readonly string[]> = {
  csv: ['.csv'],
  tsv: ['.tsv'],
  mtx: ['.mtx', '.mm'],
  edgelist: ['.txt', '', '.edges', '.edgelist', '.el', '.out'],
  bwk: ['.bwk'],
};

function refusal(cause: string): Error {
  return failure('BITWALK_OUT_OF_RANGE', cause);
}

/** Finds out before the work, rather than after it, that its result has nowhere to go. */
export async function checkWritable(file: string): Promise<void> {
  const old = await stat(file).catch(() => undefined);
  if (old?.isDirectory()) throw fileError(file, undefined, 'this is a directory, not a file');
  await access(old ? file : dirname(file), constants.W_OK);
}

export function formatOf<Format extends string>(
  file: string,
  extensions: Partial<Record<Format, readonly string[]>>,
): Format {
  const extension = extname(file.replace(/\.gz$/i, '')).toLowerCase();
  const known = Object.entries(extensions) as [Format, readonly string[]][];
  const found = known.find(([, list]) => list.includes(extension));
  if (found) return found[0];
  const usual = known.map(([, list]) => list[0]);
  const choice = `${usual.slice(0, -1).join(', ')} or ${usual.at(-1)}`;
  throw refusal(`Cannot tell a format from the name ${file}; use ${choice}, or give --out-format`);
}

export async function destinationOf({ out = '', outFormat, rawLabels = false }: PairsFlags): Promise<Destination> {
  return checkDestination(out, outFormat ?? formatOf(out, PAIRS_EXTENSIONS), rawLabels);
}

export async function checkDestination<Format extends string>(
  file: string,
  format: Format,
  rawLabels: boolean,
): Promise<Destination<Format>> {
  if (!file) throw refusal('--out needs a file name, or - for standard output');
  const gzip = /\.gz$/i.test(file);
  if (format === 'bwk' && (gzip || (file === '-' && process.stdout.isTTY))) {
    throw refusal('A .bwk file is binary and is read as it lies, so it cannot be gzipped or shown on a terminal');
  }
  if (rawLabels && format !== 'csv' && format !== 'tsv') throw refusal('--raw-labels needs CSV or TSV to be written');
  if (file !== '-') await checkWritable(file);
  return { file, format, gzip, rawLabels };
}

/** Chunks of text end at the end of a line. */
function forTerminal(chunk: Uint8Array): string {
  return new TextDecoder().decode(chunk).replace(/[^\n\t]+/g, printable);
}

function gzipped(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  // A failure in the pipeline reaches whoever reads its end.
  return pipeline(Readable.from(chunks, { highWaterMark: 1 }), createGzip({ chunkSize: 1 << 18 }), () => {});
}

/** `pairCount` is needed for Matrix Market only. */
export async function writePairs(
  stripes: PairsSource['stripes'],
  destination: Destination,
  pairCount?: number,
): Promise<void> {
  const { format, rawLabels } = destination;
  // Text takes longer to write than its stripes take to make, and a saved result does not.
  const encode = (progress: Progress): AsyncIterable<Uint8Array> =>
    format === 'bwk'
      ? encodeRelation(stripes(progress))
      : pairText(stripes(noProgress), { format, rawLabels, pairCount }, progress);
  await writeChunks(encode, destination);
}

/** Writes to standard output, or atomically to a file, with a progress bar. Ctrl-C leaves the old file as it was. */
export async function writeChunks(
  encode: (progress: Progress) => AsyncIterable<Uint8Array>,
  { file, gzip }: Pick<Destination, 'file' | 'gzip'>,
): Promise<void> {
  if (file === '-') {
    for await (const chunk of encode(noProgress)) await print(process.stdout.isTTY ? forTerminal(chunk) : chunk);
    return;
  }
  const signal = interruptSignal();
  await withProgressBar('Writing', (progress) => {
    const chunks = gzip ? gzipped(encode(progress)) : encode(progress);
    // A stripe may be long in coming. The unfinished file is removed on exit.
    return untilAborted(signal, () => writeAtomically(file, chunks, signal));
  });
}
