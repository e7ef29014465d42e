// `bitwalk index`: builds the index of a graph, and saves it.
import { buildIndex } from '../../graph/index/build.js';
import { ReachIndex } from '../../graph/index/reach-index.js';
import type { Graph } from '../../graph/graph.js';
import { encodeIndex } from '../../io/saved/index-file.js';
import { failure } from '../../support/errors.js';
import { counted, formatBytes } from '../../support/text.js';
import { printJson, printLabelLines } from '../output.js';
import { withProgressBar } from '../progress-bar.js';
import { destinationOf, writeChunks } from './destination.js';
import type { IndexFlags } from './flags.js';
import { applyMemoryLimit, nameOf, readInput } from './input.js';

export function indexWithProgress({ outEdges, labels }: Graph, reflexive = false): Promise<ReachIndex> {
  return withProgressBar('Indexing', (progress) =>
    ReachIndex.fromParts(buildIndex({ adjacency: outEdges, reflexive }, progress), labels),
  );
}

export async function runIndex(file: string, flags: IndexFlags): Promise<void> {
  applyMemoryLimit(flags);
  const { out, json, reflexive } = flags;
  if (out === '-') throw failure('BITWALK_OUT_OF_RANGE', 'An index is read back from a file, so --out needs a name');
  const destination = await destinationOf({ out, outFormat: 'bwk' });
  const graph = await readInput(file, flags);
  const index = await indexWithProgress(graph, reflexive);
  await writeChunks(() => encodeIndex(index), destination);
  const { nodeCount: nodes, edgeCount: edges } = graph;
  if (json) return printJson({ nodes, edges, bytes: index.byteLength });
  const size = `${counted(nodes, 'node')} and ${counted(edges, 'edge')}`;
  await printLabelLines([`Indexed the ${size} of ${nameOf(file)} in ${formatBytes(index.byteLength)}, as ${out}.`]);
}
