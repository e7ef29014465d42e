// `bitwalk convert`: writes a graph in another format.
import type { Graph } from '../../graph/graph.js';
import { failure } from '../../support/errors.js';
import { allocate } from '../../support/memory.js';
import { counted } from '../../support/text.js';
import { remark, reportJson } from '../output.js';
import type { GraphOutFlags } from './flags.js';
import { graphWriter } from './graph-out.js';
import { applyMemoryLimit, readInput } from './input.js';

function countLoneNodes(graph: Graph): number {
  const { offsets, targets } = graph.stored.edges;
  const isTarget = allocate(Uint8Array, graph.nodeCount, 'Counting the nodes');
  for (const target of targets) isTarget[target] = 1;
  return isTarget.reduce((lone, mark, node) => lone + +(!mark && offsets[node] === offsets[node + 1]), 0);
}

export async function runConvert(file: string, flags: GraphOutFlags): Promise<void> {
  applyMemoryLimit(flags);
  const writer = await graphWriter(flags);
  if (!writer) throw failure('BITWALK_INVALID_TYPE', 'Give --out with a file such as graph.bwk, or --out-format');
  const graph = await readInput(file, flags);
  await writer.write(graph);
  const lost = ['csv', 'tsv', 'edgelist'].includes(writer.format) ? countLoneNodes(graph) : 0;
  if (lost > 0) remark(`This format holds only edges, so it lacks ${counted(lost, 'node')} that none touches.`);
  const counts = { nodes: graph.nodeCount, edges: graph.edgeCount, kinds: graph.kinds().length };
  if (flags.json) return reportJson(counts, writer);
  const kinds = counts.kinds > 0 && writer.format !== 'mtx' ? ` of ${counted(counts.kinds, 'kind')}` : '';
  remark(`Wrote ${counted(counts.nodes - lost, 'node')} and ${counted(counts.edges, 'edge')}${kinds}.`);
}
