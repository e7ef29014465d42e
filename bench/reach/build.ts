// Builds the index of one generated graph, and prints its cost as JSON. It has a process to itself, for the peak memory.
import { takeTurns, timeCalls, type Timing } from '../harness.js';
import { freshGraph, GENERATED, shuffled } from '../inputs.js';

export interface BuildRow {
  graph: string;
  nodes: number;
  edges: number;
  indexBytes: number;
  /** What the build added to the process at its peak, and the whole process then, with the graph and its input. */
  peakBytes: number;
  processBytes: number;
  components: Timing;
  /** It includes finding the components. */
  build: Timing;
}

const [name, nodes, samples] = [
  process.argv[2] as keyof typeof GENERATED,
  Number(process.argv[3]),
  Number(process.argv[4]),
];
const edges = shuffled(GENERATED[name](nodes));
let memory: Pick<BuildRow, 'indexBytes' | 'peakBytes' | 'processBytes'> | undefined;

async function build(): Promise<number> {
  const graph = freshGraph(edges);
  globalThis.gc?.();
  // Freed arrays go back to the system from another thread.
  await new Promise((resolve) => setTimeout(resolve, 100));
  const before = process.memoryUsage.rss();
  let indexBytes = 0;
  const ms = timeCalls(() => (indexBytes = graph.reachIndex().byteLength), 1);
  const processBytes = 1024 * process.resourceUsage().maxRSS;
  memory ??= { indexBytes, peakBytes: processBytes - before, processBytes };
  return ms;
}

function components(): number {
  const graph = freshGraph(edges);
  return timeCalls(() => graph.componentCount, 1);
}

const timings = await takeTurns({ build, components }, samples, 0);
console.log(JSON.stringify({ graph: name, nodes, edges: edges.sources.length, ...memory, ...timings }));
