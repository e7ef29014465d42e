// `--out` for the commands whose answer is a graph.
import type { Triple } from '../../graph/core/graph-input.js';
import type { Graph } from '../../graph/graph.js';
import { encodeGraph } from '../../io/saved/graph-file.js';
import { linesAsChunks, remark } from '../output.js';
import {
  checkDestination,
  type Destination,
  formatOf,
  PAIRS_EXTENSIONS,
  writeChunks,
  writePairs,
} from './destination.js';
import { dotLines } from './dot.js';
import type { GraphOutFlags } from './flags.js';
import { jsonLines, tripleLines } from './graph-text.js';
import { hasKinds } from './walks.js';

type GraphFormat = NonNullable<GraphOutFlags['outFormat']>;

export interface GraphWriter {
  format: GraphFormat;
  /** If so, nothing else may be printed there. */
  toStandardOutput: boolean;
  /** A drawing shows the `marked` edges in colour. */
  write(graph: Graph, marked?: Iterable<Triple>): Promise<void>;
}

const EXTENSIONS: Partial<Record<GraphFormat, readonly string[]>> = {
  ...PAIRS_EXTENSIONS,
  dot: ['.dot', '.gv'],
  json: ['.json'],
};

async function write(graph: Graph, marked: Iterable<Triple>, destination: Destination<GraphFormat>): Promise<void> {
  const { format, rawLabels } = destination;
  const writeLines = (lines: Iterable<string>): Promise<void> => writeChunks(() => linesAsChunks(lines), destination);
  if (format === 'bwk') return writeChunks(() => encodeGraph(graph), destination);
  if (format === 'dot') return writeLines(dotLines(graph, marked));
  if (format === 'json') return writeLines(jsonLines(graph));
  if (hasKinds(graph)) {
    if (format !== 'mtx') return writeLines(tripleLines(graph, format, rawLabels));
    remark('Matrix Market cannot hold the kinds of edge, so they are left out.');
  }
  return writePairs(() => graph.exactWalksStripes(1), { ...destination, format }, graph.edgeCount);
}

/** Checks the flags before the work is done. It gives nothing if they ask for no output. */
export async function graphWriter({
  out,
  outFormat,
  rawLabels = false,
}: GraphOutFlags): Promise<GraphWriter | undefined> {
  if (out === undefined && outFormat === undefined && !rawLabels) return undefined;
  const file = out ?? '-';
  const destination = await checkDestination(file, outFormat ?? formatOf(file, EXTENSIONS), rawLabels);
  return {
    format: destination.format,
    toStandardOutput: file === '-',
    write: (graph, marked = []) => write(graph, marked, destination),
  };
}
