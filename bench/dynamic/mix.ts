// 1% removals, 1% insertions and 98% questions, and the memory that each contender holds the graph in.
import { formatRatio, formatTable, formatTime, takeTurns } from '../harness.js';
import { seededIndices } from '../inputs.js';
import { geometricMean, requireSame } from '../report.js';
import { type Contender, CONTENDERS } from './contenders.js';
import { heldBytes, type Workload, workloads } from './workloads.js';

const ROUNDS = 7;
const WARM_UP_ROUNDS = 2;
const ROUND_MS = 25;
/** A removal, an insertion and 98 questions. */
const CYCLE = 100;
const MOST_STEPS = 100_000;
/** graphology answers only the start of each round, and then just makes its changes, so that the run ends in minutes. */
const GRAPHOLOGY_MS = 40;
/** A smaller graph is built several times over, since the heap varies by more than one copy takes. */
const LEAST_WEIGHED_EDGES = 100_000;

type Name = keyof typeof CONTENDERS;

export interface MixRow {
  graph: string;
  /** Milliseconds a step. */
  time: Record<Name, number>;
  bytes: Record<Name, number>;
}

/** Pairs of labels: an edge to remove, an edge to insert, and then pairs to ask about. */
function drawSteps(
  { n, sources, targets, labels, sourcesBelow, targetsFrom }: Workload,
  count: number,
  seed: number,
): string[] {
  const edges = seededIndices(count, () => sources.length, seed);
  const ends = seededIndices(2 * count, (i) => (i % 2 ? n - targetsFrom : sourcesBelow), seed + 1000);
  const steps: string[] = [];
  for (let step = 0; step < count; step++) {
    const [a, b] = [ends[2 * step], targetsFrom + ends[2 * step + 1]];
    if (step % CYCLE === 0) steps.push(labels[sources[edges[step]]], labels[targets[edges[step]]]);
    // Inserting the edge that was removed a few cycles ago keeps the graph's shape. Random ones would fuse it.
    else if (step % CYCLE === 1) steps.push(...steps.slice(2 * Math.max(0, step - 1 - 5 * CYCLE)).slice(0, 2));
    else steps.push(labels[a], labels[a === b ? (b + 1) % n : b]);
  }
  return steps;
}

function runSteps(graph: Contender, steps: string[], from: number, to: number, answers?: Uint8Array): void {
  for (let step = from; step < to; step++) {
    const a = steps[2 * step];
    const b = steps[2 * step + 1];
    if (step % CYCLE === 0) graph.removeEdge(a, b);
    else if (step % CYCLE === 1) graph.addEdge(a, b);
    else if (answers) answers[step] = Number(graph.reaches(a, b));
  }
}

function build(name: Name, { labels, sources, targets }: Workload): { name: Name; graph: Contender; bytes: number } {
  const before = heldBytes();
  const copies = Array.from({ length: Math.ceil(LEAST_WEIGHED_EDGES / sources.length) }, () => {
    const graph = CONTENDERS[name]();
    for (const label of labels) graph.addNode(label);
    sources.forEach((source, edge) => graph.addEdge(labels[source], labels[targets[edge]]));
    return graph;
  });
  const bytes = (heldBytes() - before) / copies.length;
  return { name, graph: copies[0], bytes };
}

async function measure(workload: Workload, names: Name[]): Promise<MixRow> {
  const lanes = names.map((name) => build(name, workload));
  // The first contender draws each round's steps, as many as would have filled its last one, and sets the answers.
  let [count, nextCount, steps, expected] = [0, 10 * CYCLE, [] as string[], new Uint8Array()];
  const samplerOf =
    ({ name, graph }: (typeof lanes)[number]) =>
    (round: number): number => {
      const isFirst = name === names[0];
      if (isFirst) steps = drawSteps(workload, (count = nextCount), round + 1);
      const answers = new Uint8Array(count);
      const stride = name === 'graphology' ? CYCLE / 4 : count;
      const start = performance.now();
      let done = 0;
      for (; done < count && (done === 0 || performance.now() - start < GRAPHOLOGY_MS); done += stride)
        runSteps(graph, steps, done, done + stride, answers);
      const ms = (performance.now() - start) / done;
      runSteps(graph, steps, done, count);
      if (isFirst) [expected, nextCount] = [answers, Math.min(MOST_STEPS, CYCLE * Math.ceil(ROUND_MS / ms / CYCLE))];
      const isSame = answers.subarray(0, done).every((answer, i) => answer === expected[i]);
      requireSame(`${workload.name}, ${name}`, true, isSame);
      return ms;
    };
  const samplers = Object.fromEntries(lanes.map((lane) => [lane.name, samplerOf(lane)]));
  const timings = await takeTurns(samplers, ROUNDS, WARM_UP_ROUNDS);
  const byName = (figure: (lane: (typeof lanes)[number]) => number): Record<Name, number> =>
    Object.fromEntries(lanes.map((lane) => [lane.name, figure(lane)])) as Record<Name, number>;
  return {
    graph: workload.name,
    time: byName(({ name }) => timings[name].median),
    bytes: byName(({ bytes }) => bytes),
  };
}

export async function benchMix(wanted: (graph: string) => boolean, withGraphology: boolean): Promise<MixRow[]> {
  const rows: MixRow[] = [];
  const names: Name[] = withGraphology ? ['bitwalk', 'plain', 'graphology'] : ['bitwalk', 'plain'];
  for await (const workload of workloads(wanted)) rows.push(await measure(workload, names));
  const ratios = rows.map(({ time, bytes }) => [
    time.plain / time.bitwalk,
    time.graphology / time.bitwalk,
    bytes.graphology / bytes.bitwalk,
  ]);
  const overAll = (reduce: (values: number[]) => number): string[] =>
    [0, 1, 2].map((i) => formatRatio(reduce(ratios.map((row) => row[i]))));
  const header = [
    'the mix',
    'a step',
    'memory',
    'ahead of plain arrays',
    'ahead of graphology',
    'smaller than graphology',
  ];
  console.log(
    formatTable(header, [
      ...rows.map(({ graph, time, bytes }, i) => [
        graph,
        formatTime(time.bitwalk),
        `${(bytes.bitwalk / 1e6).toFixed(1)} MB`,
        ...ratios[i].map(formatRatio),
      ]),
      ['geometric mean', '', '', ...overAll(geometricMean)],
      ['worst', '', '', ...overAll((values) => Math.min(...values))],
    ]),
  );
  return rows;
}
