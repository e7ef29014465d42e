// `--depth`: the pairs of a closure, each with the edges on a shortest walk. It takes one search from each node.
import type { Graph } from '../../graph/graph.js';
import type { PairsQuery } from '../../graph/pairs/plan.js';
import { listsOf } from '../../graph/search/edge-lists.js';
import { Search } from '../../graph/search/search.js';
import { sortDistinct } from '../../graph/sets/node-order.js';
import { type PairFormat, spellingOf } from '../../io/pairs/formats.js';
import { failure } from '../../support/errors.js';
import type { Progress } from '../../support/progress.js';
import { linesAsChunks } from '../output.js';
import { type Destination, writeChunks } from './destination.js';
import { remembered } from './graph-text.js';

/** Checks the flags before the graph is read, and gives what writes the table. */
export function depthWriter(query: PairsQuery, destination: Destination | undefined): (graph: Graph) => Promise<void> {
  if (query.kind === 'exactWalks') {
    throw failure('BITWALK_OUT_OF_RANGE', '--depth needs --up-to: every walk of exactly k edges has the same length');
  }
  if (!destination || destination.format === 'mtx' || destination.format === 'bwk') {
    throw failure('BITWALK_OUT_OF_RANGE', '--depth adds a column, so it needs --out with a CSV, TSV or edge list');
  }
  const format: PairFormat = destination.format;
  const within = query.kind === 'closure' ? Infinity : Number(query.k);
  const limits = { within, reflexive: query.reflexive, barrier: undefined };

  function* lines(graph: Graph, progress: Progress): Generator<string> {
    const { opening, separator, cell } = spellingOf(graph.labels, { format, rawLabels: destination?.rawLabels });
    if (opening) yield opening.trimEnd() + (format === 'edgelist' ? '' : `${separator}depth`);
    const spelt = remembered(cell, graph.nodeCount);
    const [search, edges] = [new Search().reserve(graph.nodeCount), listsOf(graph.outEdges)];
    for (let source = 0; source < graph.nodeCount; source++) {
      const { nodes, levelEnds } = search.spread(edges, source, limits);
      for (let depth = 0, at = 0; at < nodes.length; depth++) {
        sortDistinct(nodes.subarray(at, levelEnds[depth]), graph.nodeCount);
        const [before, after] = [spelt(source) + separator, separator + depth];
        for (; at < levelEnds[depth]; at++) yield before + spelt(nodes[at]) + after;
      }
      progress(source / graph.nodeCount);
    }
  }
  return (graph) => writeChunks((progress) => linesAsChunks(lines(graph, progress)), destination);
}
