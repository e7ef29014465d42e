// The counts beside what they replace, on one thread: npm run bench -- counts [--json] [--publish] [reach] [hops] [unshared] [difference] [nodes]
// The part `large` takes a few minutes, and runs only when it is named.
import { parseArgs } from 'node:util';
import { backend, configure, Graph } from 'bitwalk';
import { onFreshInput, race, type Sampler, takeTurns, timeCalls } from './harness.js';
import {
  ALL_DAGS,
  ALL_GRAPHS,
  type EdgeArrays,
  freshGraph,
  GENERATED,
  loadGraphs,
  readPublicGraph,
  seededIndices,
  shuffled,
} from './inputs.js';
import { type Comparison, Report, requireSame } from './report.js';
import { chosenParts, saveRun } from './results.js';

/** The plain searches go from a sample of the nodes where all would visit more pairs than this. */
const MOST_SEARCHED_PAIRS = 2e7;
const STRIPE_BYTES = 1e9;

function countInStripes(graph: Graph): number {
  let pairs = 0;
  for (const stripe of graph.closureStripes()) pairs += stripe.count();
  return pairs;
}

async function reachOf(n: number, samples: number, report: Report): Promise<void> {
  const rows: Comparison[] = [];
  configure({ maxBytes: STRIPE_BYTES });
  for (const name of ['citations', 'packages', 'history'] as const) {
    const edges = shuffled(GENERATED[name](n));
    const pairs: number[] = [];
    const timed = (count: (graph: Graph) => number): Sampler =>
      onFreshInput(
        () => freshGraph(edges),
        (graph) => pairs.push(count(graph)),
      );
    const descendantCounts = timed((graph) => graph.descendantCounts().reduce((sum, count) => sum + count, 0));
    rows.push({
      work: name,
      timings: await takeTurns({ descendantCounts, stripes: timed(countInStripes) }, samples, 0),
    });
    requireSame(name, ...pairs);
  }
  report.add(`reach of every node, n = ${n}`, rows);
}

/** A breadth-first search on typed arrays, from every `step`-th node. */
function plainHopCounts({ n, sources, targets }: EdgeArrays, step: number): () => number[] {
  const offsets = new Uint32Array(n + 1);
  for (const source of sources) offsets[source + 1]++;
  for (let node = 0; node < n; node++) offsets[node + 1] += offsets[node];
  return () => {
    const [seenFrom, queue, hops] = [new Int32Array(n).fill(-1), new Int32Array(n), [n]];
    for (let start = 0; start < n; start += step) {
      queue[0] = seenFrom[start] = start;
      for (let head = 0, tail = 1, distance = 1; head < tail; distance++) {
        const levelEnd = tail;
        for (; head < levelEnd; head++) {
          for (let edge = offsets[queue[head]], end = offsets[queue[head] + 1]; edge < end; edge++) {
            if (seenFrom[targets[edge]] !== start) seenFrom[(queue[tail++] = targets[edge])] = start;
          }
        }
        if (tail > levelEnd) hops[distance] = (hops[distance] ?? 0) + tail - levelEnd;
      }
    }
    return hops;
  };
}

async function hopsOn(graphs: [string, EdgeArrays][], samples: number, report: Report): Promise<void> {
  const rows: Comparison[] = [];
  for (const [work, edges] of graphs) {
    const pairs = freshGraph(edges)
      .descendantCounts()
      .reduce((sum, count) => sum + count, 0);
    const step = Math.ceil(pairs / MOST_SEARCHED_PAIRS);
    const plain = plainHopCounts(edges, step);
    const hopCounts = onFreshInput(
      () => freshGraph(edges),
      (graph) => graph.hopCounts(),
    );
    const searches = onFreshInput(() => edges, plain);
    const timings = await takeTurns(
      { hopCounts, 'plain searches': async (turn) => step * (await searches(turn)) },
      samples,
      0,
    );
    if (step === 1) requireSame(work, plain().join(), freshGraph(edges).hopCounts().join());
    rows.push({ work, timings, note: step > 1 ? `plain searches from one node in ${step}, scaled up` : '' });
  }
  report.add('hop plot', rows, true);
}

/** Graphs on which searches from different nodes never come to a node at the same distance. */
function unshared(): [string, EdgeArrays][] {
  const withEdges = (n: number, successors: (node: number) => number[]): EdgeArrays => {
    const lists = Array.from({ length: n }, (_, node) => successors(node).filter((next) => next >= 0 && next < n));
    const sources = Uint32Array.from(lists.flatMap((list, node) => list.map(() => node)));
    return { n, sources, targets: Uint32Array.from(lists.flat()) };
  };
  return [
    ['path', withEdges(4000, (node) => [node + 1])],
    ['two-way path', withEdges(4000, (node) => [node - 1, node + 1])],
    ['ring', withEdges(4000, (node) => [(node + 1) % 4000])],
    ['binary tree', withEdges(200_000, (node) => [2 * node + 1, 2 * node + 2])],
  ];
}

const DEEP = ['road-luxembourg', 'git'] as const;
const SHALLOW = [...ALL_GRAPHS, ...ALL_DAGS].filter((name) => !DEEP.some((deep) => deep === name));

/** Each graph beside itself without one edge in a thousand, and with its nodes in another order. */
async function differences(report: Report): Promise<void> {
  const rows: Comparison[] = [];
  for (const name of ALL_GRAPHS) {
    const graph = await readPublicGraph(name);
    if (!graph) continue;
    const edges = [...graph.edges()];
    const keys = seededIndices(edges.length, () => 1e6, 1);
    const kept = [...edges.keys()].filter((edge) => keys[edge] >= 1000).sort((a, b) => keys[a] - keys[b]);
    const versions = (): Graph[] => [edges, kept.map((edge) => edges[edge])].map((list) => Graph.fromEdges(list));
    const [before, after] = versions().map((version) => version.closure());
    // A reversed graph shares the edges, but finds its own components.
    const both = versions();
    const fresh = (): Graph[] => both.map((version) => version.reversed().reversed());
    const timings = await takeTurns(
      {
        'two closures': onFreshInput(fresh, (pair) => pair.map((version) => version.closure())),
        difference: onFreshInput(
          () => before,
          () => before.difference(after),
        ),
      },
      5,
    );
    const lost = before.difference(after).count();
    requireSame(name, lost, before.count() - after.count());
    rows.push({ work: name, timings, note: `${lost} pairs lost` });
  }
  report.add('difference, over the time of the two closures', rows, true);
}

async function fromNodes(report: Report): Promise<void> {
  const graph = (await readPublicGraph('debian-depends')) as Graph<string>;
  const roots = graph.generations()[0];
  const sample = roots.filter((_, i) => i % 100 === 0);
  const removals = timeCalls(() => sample.map((avoid) => graph.descendantSet(roots, { avoid })), 1) / sample.length;
  report.add('Debian', [
    {
      work: `from the ${roots.length} packages that no other needs`,
      timings: await race({ dominators: () => graph.dominators(roots) }),
      note: `a search for each package would take ${Math.round((removals * graph.nodeCount) / 1000)} s`,
    },
  ]);
  const timings = await race({
    'walkCounts(a, 6)': () => sample.map((a) => graph.walkCounts(a, 6)),
    'distances(a, { within: 6 })': () => sample.map((a) => graph.distances(a, { within: 6 })),
  });
  report.add('Debian', [{ work: `from each of ${sample.length} packages`, timings }]);
}

const PARTS: Record<string, (report: Report) => Promise<void>> = {
  reach: (report) => reachOf(200_000, 3, report),
  hops: async (report) => hopsOn(await loadGraphs(SHALLOW), 3, report),
  unshared: (report) => hopsOn(unshared(), 3, report),
  difference: differences,
  nodes: fromNodes,
  async large(report) {
    await hopsOn(await loadGraphs(DEEP), 1, report);
    await reachOf(1_000_000, 1, report);
  },
};

const { values: flags, positionals } = parseArgs({
  options: { json: { type: 'boolean' }, publish: { type: 'boolean' } },
  allowPositionals: true,
});
const usual = Object.keys(PARTS).filter((name) => name !== 'large');
const report = new Report(flags.json ?? false);
configure({ threads: 1 });
for (const [name, run] of chosenParts(PARTS, positionals.length > 0 ? positionals : usual)) {
  const first = report.sections.length;
  await run(report);
  saveRun(`counts-${name}`, { isa: backend().isa, unit: 'ms', sections: report.sections.slice(first) });
}
report.end();
