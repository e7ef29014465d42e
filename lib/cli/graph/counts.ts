// `bitwalk counts`: the nodes by how many they reach, or the pairs by their distance.
import { COMPONENT_BYTES_A_NODE } from '../../graph/core/components.js';
import { hopCounts } from '../../graph/counts/hop-counts.js';
import { failure } from '../../support/errors.js';
import { countedPairs, farthestHop } from '../../graph/counts/options.js';
import type { Graph } from '../../graph/graph.js';
import { counted, formatCount, printable } from '../../support/text.js';
import { linesAsChunks, printLines, reportJson } from '../output.js';
import { withProgressBar } from '../progress-bar.js';
import { bars } from './bars.js';
import { checkWritable, writeChunks } from './destination.js';
import type { CountsFlags } from './flags.js';
import { applyMemoryLimit, readInput } from './input.js';
import { highestFirst } from './ranking.js';
import { type TableWriter, tableWriter } from './table-out.js';

const LISTED_NODES = 20;
const MOST_MARKERS = 60;
/** A node that is printed is held as a few arrays and strings. */
const HEAP_BYTES_A_LINE = 400;

const limitOf = ({ within }: CountsFlags): string => (within === undefined ? '' : ` within ${counted(within, 'edge')}`);

async function rankNodes(graph: Graph, flags: CountsFlags, writer: TableWriter | undefined): Promise<void> {
  const { within, reflexive, reverse, top } = flags;
  const query = countedPairs({ within, reflexive });
  const counts = await withProgressBar('Counting', (progress) =>
    (reverse ? graph.reversed() : graph).countTargets(query, progress),
  );
  if (writer) {
    const cell = writer.cellsOf(graph.labels);
    const rows = function* (): Generator<[string, number]> {
      for (const node of highestFirst(counts, Number(top ?? Infinity))) yield [cell(node), counts[node]];
    };
    await writer.write(['node', reverse ? 'ancestors' : 'descendants'], rows());
  }
  const nodes = highestFirst(counts, Number(top ?? LISTED_NODES));
  const labels = graph.labels.labelsOf(nodes, HEAP_BYTES_A_LINE * nodes.length);
  const pairs = counts.reduce((sum, count) => sum + count, 0);
  if (flags.json) {
    const ranking = labels.map((node, i) => ({ node, count: counts[nodes[i]] }));
    return reportJson({ nodes: graph.nodeCount, edges: graph.edgeCount, pairs, top: ranking }, writer);
  }
  if (writer?.toStandardOutput) return;
  const title = `Nodes that ${reverse ? 'the most others reach' : 'reach the most'}${limitOf(flags)}`;
  await printLines([
    `${title} (${counted(graph.nodeCount, 'node')}, ${counted(pairs, 'pair')})`,
    ...bars(labels.map((label, i) => [printable(String(label)), counts[nodes[i]]])),
  ]);
}

async function drawHops(file: string, title: string, hops: readonly number[]): Promise<void> {
  const { renderChart } = await import('../../plot/chart.js');
  const y = hops.slice(1);
  const series = { kind: y.length > MOST_MARKERS ? 'line' : 'line+markers', x: y.map((_, i) => i + 1), y } as const;
  const chart = renderChart({
    title,
    x: { label: 'Edges on a shortest walk' },
    y: { label: 'Pairs' },
    series: [series],
  });
  await writeChunks(() => linesAsChunks([chart]), { file, gzip: false });
}

async function plotHops(graph: Graph, flags: CountsFlags, writer: TableWriter | undefined): Promise<void> {
  const task = { adjacency: graph.outEdges, within: farthestHop({ within: flags.within }, graph.nodeCount) };
  const hops = await withProgressBar('Counting', (progress) => hopCounts(task, progress));
  await writer?.write(['distance', 'pairs'], hops.entries());
  const title = `Pairs by their distance${limitOf(flags)}`;
  if (flags.plot !== undefined) await drawHops(flags.plot, title, hops);
  if (flags.json) return reportJson({ nodes: graph.nodeCount, edges: graph.edgeCount, hops }, writer);
  if (writer?.toStandardOutput) return;
  const pairs = hops.reduce((sum, count) => sum + count) - hops[0];
  const mean = hops.reduce((sum, count, distance) => sum + count * distance, 0) / pairs;
  const width = formatCount(hops.length - 1).length;
  await printLines([
    `${title} (${counted(pairs, 'pair')} of different nodes` +
      `${pairs > 0 ? `, ${mean.toFixed(2)} edges apart on average` : ''})`,
    ...bars(hops.slice(1).map((count, i) => [formatCount(i + 1).padStart(width), count])),
  ]);
}

export async function runCounts(file: string, flags: CountsFlags): Promise<void> {
  applyMemoryLimit(flags);
  const writer = await tableWriter(flags);
  if (flags.plot !== undefined) {
    if (!/\.svg$/i.test(flags.plot))
      throw failure('BITWALK_OUT_OF_RANGE', '--plot draws an SVG, so its file must end in .svg');
    await checkWritable(flags.plot);
  }
  const graph = await readInput(file, flags, COMPONENT_BYTES_A_NODE);
  await (flags.hops ? plotHops : rankNodes)(graph, flags, writer);
}
