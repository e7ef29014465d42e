// Questions that could cost far more than their answers do, each beside its target. One thread; it fails on a miss.
import { configure, type Graph } from 'bitwalk';
import { formatRatio, formatTable, formatTime, onFreshInput, takeTurns } from './harness.js';
import { ALL_GRAPHS, type EdgeArrays, freshGraph, GENERATED, loadGraphs } from './inputs.js';
import { ringsBehindHub, twoWayGrid, usersAndDocuments } from './long-walk-graphs.js';
import { requireSame } from './report.js';
import { saveRun } from './results.js';

const HUGE = 10n ** 18n;
const MOST_CLOSURE_TIMES = 20;
const MOST_CLOSURE_SIZES = 10;
const MOST_MS_FOR_RINGS = 600;

interface Row {
  work: string;
  ms: number;
  /** The figure that the target is about, and its greatest allowed value. */
  figure: number;
  most: number;
  unit: 'closure times' | 'closure sizes' | 'ms';
}

const rows: Row[] = [];

/** Every call gets a new graph, so each side pays for finding the components. */
async function timeBesideClosure(edges: EdgeArrays, ask: (graph: Graph) => unknown): Promise<[number, number]> {
  const timed = (run: (graph: Graph) => unknown): ReturnType<typeof onFreshInput> =>
    onFreshInput(() => freshGraph(edges), run);
  const { asked, closure } = await takeTurns({ asked: timed(ask), closure: timed((graph) => graph.closure()) }, 7, 3);
  return [asked.median, closure.median];
}

async function holdToClosureTime(work: string, edges: EdgeArrays, ask: (graph: Graph) => unknown): Promise<void> {
  const [ms, closureMs] = await timeBesideClosure(edges, ask);
  rows.push({ work, ms, figure: ms / closureMs, most: MOST_CLOSURE_TIMES, unit: 'closure times' });
}

async function farHops(name: string, edges: EdgeArrays, hops: readonly number[]): Promise<void> {
  const graph = freshGraph(edges);
  for (const k of hops) {
    requireSame(name, graph.withinHops(k).count(), graph.closure().count());
    await holdToClosureTime(`withinHops(${k}), ${name}`, edges, (fresh) => fresh.withinHops(k));
  }
}

async function throughOneGroup(n: number): Promise<void> {
  const edges = usersAndDocuments(n);
  const graph = freshGraph(edges);
  const [twoHops, closure] = [graph.withinHops(2), graph.closure()];
  requireSame('one group', twoHops.count(), closure.count());
  const [ms] = await timeBesideClosure(edges, (fresh) => fresh.withinHops(2));
  const figure = twoHops.byteLength / closure.byteLength;
  const work = `withinHops(2), ${n} users and documents of one group`;
  rows.push({ work, ms, figure, most: MOST_CLOSURE_SIZES, unit: 'closure sizes' });
}

async function rings(): Promise<void> {
  const edges = ringsBehindHub([2, 3, 5, 7, 11, 13, 17, 19, 23], 10_000);
  const [ms] = await timeBesideClosure(edges, (graph) => graph.exactWalks(HUGE));
  rows.push({ work: 'exactWalks(10¹⁸), rings of 2 to 23 nodes', ms, figure: ms, most: MOST_MS_FOR_RINGS, unit: 'ms' });
}

/** It lowers `maxBytes` for good, so it comes last. */
function inStripes(): void {
  // The rings are put behind the oldest node of an acyclic graph, whose edges lead on to it from every other.
  const [before, behind] = [GENERATED.citations(20_000), ringsBehindHub([2, 3, 5, 7, 11], 1)];
  const shift = (nodes: Uint32Array): number[] => [...nodes].map((node) => (node === 0 ? 0 : node + before.n));
  const after = GENERATED.citations(20_000);
  const last = before.n + behind.n;
  const graph = freshGraph({
    n: last + after.n,
    sources: Uint32Array.from([
      ...before.sources,
      ...shift(behind.sources),
      before.n + 2,
      ...after.targets.map((node) => last + node),
    ]),
    targets: Uint32Array.from([
      ...before.targets,
      ...shift(behind.targets),
      last,
      ...after.sources.map((node) => last + node),
    ]),
  });
  const pairs = graph.exactWalks(HUGE).count();
  configure({ maxBytes: 16e6 });
  const start = performance.now();
  const counts = Array.from(graph.exactWalksStripes(HUGE), (stripe) => stripe.count());
  const ms = performance.now() - start;
  requireSame(
    'stripes',
    pairs,
    counts.reduce((sum, count) => sum + count),
  );
  const work = `exactWalksStripes(10¹⁸), period 2,310, ${counts.length} stripes`;
  rows.push({ work, ms, figure: ms, most: Infinity, unit: 'ms' });
}

configure({ threads: 1 });
const real = await loadGraphs(ALL_GRAPHS);
await farHops('two-way 200 × 200 grid', twoWayGrid(200), [500, 39_999]);
for (const [name, edges] of real) if (name === 'road-luxembourg') await farHops(name, edges, [2000, 50_000]);
await farHops('history of 100,000', GENERATED.history(100_000), [4000]);
for (const [name, edges] of [['history of 100,000', GENERATED.history(100_000)] as const, ...real]) {
  await holdToClosureTime(`exactWalks(10¹⁸), ${name}`, edges, (graph) => graph.exactWalks(HUGE));
}
await rings();
for (const n of [50_000, 200_000]) await throughOneGroup(n);
inStripes();

const shown = (value: number, unit: Row['unit']): string => {
  if (value === Infinity) return 'an answer';
  return unit === 'ms'
    ? formatTime(value)
    : `${formatRatio(value)} the closure's ${unit === 'closure times' ? 'time' : 'size'}`;
};
const cells = rows.map(({ work, ms, figure, most, unit }) => {
  return [work, formatTime(ms), shown(figure, unit), shown(most, unit), figure <= most ? 'met' : 'MISSED'];
});
console.log(formatTable(['work', 'time', 'figure', 'target', ''], cells));
saveRun('cliffs', { rows });
if (rows.some(({ figure, most }) => figure > most)) process.exitCode = 1;
