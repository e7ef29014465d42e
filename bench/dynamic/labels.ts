// What labels cost on a graph of a million names: starting a DynamicGraph, finding them and listing them. And a tiny graph.
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { DynamicGraph, Graph } from 'bitwalk';
import { awaiting, formatTime, onFreshInput, oneByOne, race, takeTurns } from '../harness.js';
import { seededIndices } from '../inputs.js';
import { type Comparison, requireSame } from '../report.js';
import { heldBytes } from './workloads.js';

type Pair = [string, string];

const USERS = 1e6;
const GROUPS = 1e4;
const NAMES_A_SAMPLE = 1000;
const FEW_SAMPLES = { samples: 3 };

/** Two million edges. Half of them lead to one hub. */
function* memberships(): Generator<[string, string, string]> {
  for (const [user, group] of seededIndices(USERS, () => GROUPS, 1).entries()) {
    yield [`user:${user}`, user % 3 ? 'member' : 'owner', `group:${group}`];
    yield [`user:${user}`, 'member', 'everyone'];
  }
}

function* withoutKinds(): Generator<Pair> {
  for (const [source, , target] of memberships()) yield [source, target];
}

function countOf(items: Iterable<unknown>): number {
  let count = 0;
  for (const item of items) if (item) count++;
  return count;
}

async function longestStall(work: () => Promise<unknown>): Promise<number> {
  heldBytes();
  const delays = monitorEventLoopDelay({ resolution: 1 });
  delays.enable();
  await sleep(5);
  await work();
  await sleep(5);
  delays.disable();
  return delays.max / 1e6;
}

/** The graph has no reversed edges yet, so each start makes them. */
async function timeStart(work: string, graph: Graph<string>): Promise<Comparison> {
  const stall = await longestStall(() => DynamicGraph.fromAsync(graph));
  const inTurns = awaiting(async () =>
    requireSame(work, (await DynamicGraph.fromAsync(graph)).edgeCount, graph.edgeCount),
  );
  const atOnce = onFreshInput(heldBytes, () => new DynamicGraph(graph));
  const timings = await takeTurns({ 'new DynamicGraph': atOnce, fromAsync: inTurns }, FEW_SAMPLES.samples, 0);
  return { work, timings, note: `the longest stall is ${formatTime(stall)}` };
}

/** Each sample has new strings, as requests do. */
async function timeFinding(live: DynamicGraph<string>): Promise<Comparison[]> {
  const map = new Map(live.nodes().map((name, node) => [name, node]));
  let seed = 1;
  const draw = (): string[] =>
    Array.from(
      seededIndices(NAMES_A_SAMPLE, () => USERS, ++seed),
      (user) => `user:${user}`,
    );
  const inMap = (names: string[]): unknown => names.map((name) => map.get(name));
  // No edge leads to a user, so `reaches` ends as soon as it has found the two.
  const works: Record<string, (names: string[]) => unknown> = {
    'hasNode, one at a time': (names) => names.map((name) => live.hasNode(name)),
    'reaches, two at a time': (names) => names.map((name, i) => i % 2 === 1 && live.reaches(name, names[i - 1])),
    'nodeSet, all at once': (names) => live.nodeSet(names),
  };
  const rows: Comparison[] = [];
  for (const [work, run] of Object.entries(works)) {
    rows.push({
      work,
      timings: await takeTurns({ bitwalk: onFreshInput(draw, run), Map: onFreshInput(draw, inMap) }, 7),
    });
  }
  return rows;
}

function timeListing(graph: Graph<string>, live: DynamicGraph<string>): Promise<Comparison[]> {
  const rows: [string, () => unknown, () => unknown][] = [
    ['components(), beside nodes()', () => graph.components(), () => graph.nodes()],
    ['DynamicGraph’s edges(), beside Graph’s', () => countOf(live.edges()), () => countOf(graph.edges())],
  ];
  return oneByOne(rows, async ([work, call, beside]) => ({ work, timings: await race({ call, beside }, FEW_SAMPLES) }));
}

function search(successors: Map<string, Iterable<string>>, start: string, goal: string): boolean {
  const found = new Set([start]);
  for (const node of found) {
    for (const next of successors.get(node) ?? []) {
      if (next === goal) return true;
      found.add(next);
    }
  }
  return false;
}

function timeTinyGraph(): Promise<Comparison[]> {
  const roles = Array.from({ length: 40 }, (_, i) => `role:${i}`);
  const steps = seededIndices(60, (i) => 39 - (i % 39), 3);
  const edges = Array.from(steps, (step, i): Pair => [roles[i % 39], roles[(i % 39) + 1 + step]]);
  const [start, goal] = [roles[0], roles[39]];
  const bitwalk = (): boolean => Graph.fromEdges(edges).reaches(start, goal);
  const byHand = {
    'a Map of arrays'(): boolean {
      const lists = new Map<string, string[]>();
      for (const [a, b] of edges) if (!lists.get(a)?.push(b)) lists.set(a, [b]);
      return search(lists, start, goal);
    },
    'a Map of Sets, which drops repeats too'(): boolean {
      const sets = new Map<string, Set<string>>();
      for (const [a, b] of edges) if (!sets.get(a)?.add(b)) sets.set(a, new Set<string>().add(b));
      return search(sets, start, goal);
    },
  };
  return oneByOne(Object.entries(byHand), async ([work, run]) => {
    requireSame(work, bitwalk(), run());
    return { work, timings: await race({ bitwalk, 'by hand': run }, { samples: 15 }) };
  });
}

/** The comparisons by their titles. */
export async function benchLabels(): Promise<Record<string, Comparison[]>> {
  const tiny = await timeTinyGraph();
  const graph = Graph.fromEdges(withoutKinds());
  const starts = [
    await timeStart('without kinds', graph),
    await timeStart('with kinds', Graph.fromTriples(memberships())),
  ];
  const live = new DynamicGraph(graph);
  return {
    'building a graph of 60 edges and asking once': tiny,
    'starting from 2 × 10⁶ edges': starts,
    'listing 10⁶ names': await timeListing(graph, live),
    'finding 1,000 of 10⁶ names in a DynamicGraph': await timeFinding(live),
  };
}
