// `bitwalk index`: builds the index of a graph, and saves it.
import { buildIndex } from '../../graph/index/build.js';
import type { IndexData } from '../../graph/index/index-data.js';
import { ReachIndex } from '../../graph/index/reach-index.js';
import type { Graph } from '../../graph/graph.js';
import { indexPattern } from '../../graph/patterns/pattern-pairs.js';
import { encodeIndex } from '../../io/saved/index-file.js';
import { failure } from '../../support/errors.js';
import type { Progress } from '../../support/progress.js';
import { counted, formatBytes } from '../../support/text.js';
import { printJson, printLabelLines } from '../output.js';
import { withProgressBar } from '../progress-bar.js';
import { destinationOf, writeChunks } from './destination.js';
import type { IndexFlags } from './flags.js';
import { applyMemoryLimit, nameOf, readInput } from './input.js';
import { describeLimit } from './reach-answer.js';

export function indexWithProgress(
  graph: Graph,
  { reflexive = false, path }: { reflexive?: boolean | undefined; path?: string | undefined },
): Promise<ReachIndex> {
  const build = (progress: Progress): IndexData =>
    path === undefined
      ? buildIndex({ adjacency: graph.outEdges, reflexive }, progress)
      : indexPattern(graph.pattern(path).task(), progress);
  return withProgressBar('Indexing', (progress) => ReachIndex.fromParts(build(progress), graph.labels));
}

export async function runIndex(file: string, flags: IndexFlags): Promise<void> {
  applyMemoryLimit(flags);
  const { out, json } = flags;
  if (out === '-') throw failure('BITWALK_OUT_OF_RANGE', 'An index is read back from a file, so --out needs a name');
  const destination = await destinationOf({ out, outFormat: 'bwk' });
  const graph = await readInput(file, flags);
  const index = await indexWithProgress(graph, flags);
  await writeChunks(() => encodeIndex(index), destination);
  const { nodeCount: nodes, edgeCount: edges } = graph;
  if (json) return printJson({ nodes, edges, bytes: index.byteLength });
  const size = `${counted(nodes, 'node')} and ${counted(edges, 'edge')}`;
  await printLabelLines([
    `Indexed the ${size} of ${nameOf(file)}${describeLimit(flags)} in ${formatBytes(index.byteLength)}, as ${out}.`,
  ]);
}
