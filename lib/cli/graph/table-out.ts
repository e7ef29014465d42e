// `--out` of the commands whose answer is a table.
import type { Labels } from '../../graph/labels/labels.js';
import { spellingOf } from '../../io/pairs/formats.js';
import { failure } from '../../support/errors.js';
import { linesAsChunks } from '../output.js';
import { destinationOf, writeChunks } from './destination.js';
import type { TableOutFlags } from './flags.js';

export interface TableWriter {
  /** Nothing else may then go there. */
  readonly toStandardOutput: boolean;
  /** Gives the cell for each of these nodes. */
  cellsOf(labels: Labels): (node: number) => string;
  write(header: readonly string[], rows: Iterable<readonly (string | number)[]>): Promise<void>;
}

/** Checks the flags before the graph is read. It gives undefined without `--out`. */
export async function tableWriter(flags: TableOutFlags): Promise<TableWriter | undefined> {
  const { out, rawLabels } = flags;
  if (out === undefined) {
    const idle = flags.outFormat ? '--out-format' : rawLabels && '--raw-labels';
    if (idle) throw failure('BITWALK_OUT_OF_RANGE', `${idle} needs --out`);
    return undefined;
  }
  const format = flags.outFormat ?? (/\.tsv(\.gz)?$/i.test(out) ? 'tsv' : 'csv');
  if (!flags.outFormat && !/^-?$|\.[ct]sv(\.gz)?$/i.test(out)) {
    throw failure(
      'BITWALK_OUT_OF_RANGE',
      `Cannot tell a format from the name ${out}; use .csv or .tsv, or give --out-format`,
    );
  }
  const destination = await destinationOf({ out, outFormat: format });
  const separator = format === 'csv' ? ',' : '\t';
  return {
    toStandardOutput: out === '-',
    cellsOf: (labels) => spellingOf(labels, { format, rawLabels }).cell,
    write(header, rows) {
      function* lines(): Generator<string> {
        yield header.join(separator);
        for (const row of rows) yield row.join(separator);
      }
      return writeChunks(() => linesAsChunks(lines()), destination);
    },
  };
}
