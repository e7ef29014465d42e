// The public functions on saved graphs. They check their arguments, and then load the code that does the work.
import { DynamicGraph } from '../graph/dynamic/dynamic-graph.js';
import { Graph } from '../graph/graph.js';
import type { Label } from '../graph/labels/label.js';
import { Labels } from '../graph/labels/labels.js';
import { checkJobOptions, type JobOptions } from '../jobs/job.js';
import { wrongType } from '../support/checks.js';
import { loadFrom, saveTo } from './paths.js';

/** Two offsets and a short label. It serves only to report progress. */
const ROUGH_BYTES_A_NODE = 20;

/**
 * Saves a graph with its labels and kinds as a `.bwk` file. A {@link DynamicGraph} is saved as it is at the call, and
 * may change straight away. An old file stays whole until the new one is.
 */
export async function saveGraph(graph: Graph | DynamicGraph, path: string | URL, options?: JobOptions): Promise<void> {
  const isFixed = graph instanceof Graph;
  if (!isFixed && !(graph instanceof DynamicGraph)) throw wrongType('graph', 'a Graph or a DynamicGraph', graph);
  const job = checkJobOptions(options);
  const fixed = isFixed ? Promise.resolve(graph) : graph.snapshotAsync({ signal: job.signal });
  // The save may fail before it comes to wait for the snapshot.
  fixed.catch(() => {});
  const roughBytes = ROUGH_BYTES_A_NODE * graph.nodeCount + 4 * graph.edgeCount;
  await saveTo(path, job, roughBytes, (code) => code.encodeGraph(fixed));
}

/** Loads what {@link saveGraph} or `bitwalk convert` saved. A cut, damaged or newer file is refused with the cause. */
export async function loadGraph<L extends Label = Label>(path: string | URL, options?: JobOptions): Promise<Graph<L>> {
  const { edges, labels } = await loadFrom(path, options, (code) => code.loadGraphJob);
  return Graph.fromParts<L>(edges, Labels.fromData(labels));
}
