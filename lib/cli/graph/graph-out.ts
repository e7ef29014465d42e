// `--out` for the commands whose answer is a graph.
import type { Graph } from '../../graph/graph.js';
import type { Label } from '../../graph/labels/label.js';
import { linesAsChunks } from '../output.js';
import { destinationOf, writeChunks, writePairs } from './destination.js';
import { dotLines } from './dot.js';
import type { GraphOutFlags } from './flags.js';

export interface GraphWriter {
  /** If so, nothing else may be printed there. */
  toStandardOutput: boolean;
  /** A drawing shows `paths` in colour. */
  write(graph: Graph, paths?: readonly (readonly Label[])[]): Promise<void>;
}

/** Checks the flags before the work is done. It gives nothing if they ask for no output. */
export async function graphWriter({ out, outFormat, rawLabels }: GraphOutFlags): Promise<GraphWriter | undefined> {
  if (out === undefined && outFormat === undefined && !rawLabels) return undefined;
  const file = out ?? '-';
  const format = outFormat ?? (/\.(dot|gv)(\.gz)?$/i.test(file) ? 'dot' : undefined);
  const destination = await destinationOf({ out: file, outFormat: format === 'dot' ? 'edgelist' : format, rawLabels });
  return {
    toStandardOutput: file === '-',
    write: (graph, paths = []) =>
      format === 'dot'
        ? writeChunks(() => linesAsChunks(dotLines(graph, paths)), destination)
        : writePairs(() => graph.exactWalksStripes(1), destination, graph.edgeCount),
  };
}
