// The graphs of this benchmark, with their labels and the questions that are asked of them.
import { readGraph } from 'bitwalk';
import { ALL_DAGS, ALL_GRAPHS, DEBIAN_FILE, type EdgeArrays, loadGraphs, seededIndices } from '../inputs.js';

export interface Workload extends EdgeArrays {
  name: string;
  labels: string[];
  /** Questions start below this node… */
  sourcesBelow: number;
  /** …and end at this node or above. */
  targetsFrom: number;
}

/** Each user is in two groups, and all of them in one more. Each group is in one or two others, up to a few at the top. */
export function permissions(users: number): Workload {
  const groups = users / 50;
  const n = users + groups;
  const edges = 3 * users + 2 * (groups - 1);
  const sources = new Uint32Array(edges).map((_, i) => (i < 3 * users ? i / 3 : users + 1 + (i - 3 * users) / 2));
  // A group's parents are among the first eighth of the groups before it, which nests them about four deep.
  const choices = (i: number): number => (i >= 3 * users ? (sources[i] - users) / 8 : i % 3 === 0 ? 0 : groups);
  const targets = seededIndices(edges, choices, 3).map((group) => users + group);
  const labels = Array.from({ length: n }, (_, i) => (i < users ? `user:${i}` : `group:${i - users}`));
  return { name: 'permissions', n, sources, targets, labels: flat(labels), sourcesBelow: users, targetsFrom: users };
}

/** Strings as a parser makes them, rather than as pieces that their first reader must join. */
function flat(labels: string[]): string[] {
  return labels.map((label) => Buffer.from(label).toString());
}

export async function* workloads(wanted: (name: string) => boolean): AsyncGenerator<Workload> {
  for (const name of [...ALL_GRAPHS, ...ALL_DAGS].filter(wanted)) {
    for (const [, edges] of await loadGraphs([name])) {
      // The other files name their nodes by numbers.
      const named = name === 'debian-depends' ? (await readGraph(DEBIAN_FILE)).nodes() : undefined;
      const labels = flat(named ?? Array.from({ length: edges.n }, (_, node) => String(node)));
      yield { name, ...edges, labels, sourcesBelow: edges.n, targetsFrom: 0 };
    }
  }
  if (wanted('permissions')) yield permissions(1e6);
}

/** What the process holds after a collection: its heap and its typed arrays, also where those are still untouched. */
export function heldBytes(): number {
  if (!gc) throw new Error('Run this with --expose-gc, as npm run bench -- dynamic does.');
  // The second collection waits until the first has freed its typed arrays.
  gc();
  gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}
