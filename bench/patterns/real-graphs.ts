// Patterns on public graphs with kinds, from the folder kinds/ of BITWALK_DATASETS.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Graph, readGraph } from 'bitwalk';
import { race, summarize } from '../harness.js';
import { type Comparison, requireSame } from '../report.js';
import { InOxigraph } from './peers.js';

interface Expected {
  file: string;
  patterns: { pattern: string; starts: { from: string; count: number }[]; pairs?: number }[];
}

const QUICKLY = { samples: 5, sampleMs: 10 };

async function* eachGraph(): AsyncGenerator<Expected & { name: string; graph: Graph<string> }> {
  if (!process.env.BITWALK_DATASETS) throw new Error('Set BITWALK_DATASETS to the folder that has kinds/.');
  const folder = join(process.env.BITWALK_DATASETS, 'kinds');
  for (const expected of JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')) as Expected[]) {
    yield { ...expected, name: expected.file.split('.')[0], graph: await readGraph(join(folder, expected.file)) };
  }
}

/** The time is that of all of a pattern's starts. Ours is made beforehand, while oxigraph has no prepared queries. */
export async function benchTargets(): Promise<Comparison[]> {
  const rows: Comparison[] = [];
  for await (const { name, graph, patterns } of eachGraph()) {
    const store = new InOxigraph(graph.triples());
    for (const { pattern, starts } of patterns) {
      const [ours, theirs] = [graph.pattern(pattern), store.targetsOf(pattern)];
      const counts = (list: (from: string) => unknown[]): number[] => starts.map(({ from }) => list(from).length);
      const contenders = { bitwalk: () => counts((from) => ours.targets(from)), oxigraph: () => counts(theirs) };
      const start = performance.now();
      const theirCounts = contenders.oxigraph();
      const firstMs = performance.now() - start;
      requireSame(pattern, ...[starts.map(({ count }) => count), contenders.bitwalk(), theirCounts].map(String));
      // A query that takes seconds is timed once.
      const timings =
        firstMs < 1000
          ? await race(contenders, QUICKLY)
          : { ...(await race({ bitwalk: contenders.bitwalk }, QUICKLY)), oxigraph: summarize([firstMs]) };
      rows.push({ work: `${name}: ${pattern}`, timings });
    }
  }
  return rows;
}

/** The searches are the pattern's own, and make no labels. */
export async function benchRelations(): Promise<Comparison[]> {
  const rows: Comparison[] = [];
  for await (const { name, graph, patterns } of eachGraph()) {
    const nodes = graph.nodes();
    for (const { pattern: text, pairs } of patterns) {
      if (pairs === undefined) continue;
      const pattern = graph.pattern(text);
      const contenders = {
        bitwalk: () => pattern.relation().count(),
        'a search from every node': () => nodes.reduce((count, node) => count + pattern.targetSet(node).size, 0),
      };
      requireSame(text, pairs, ...Object.values(contenders).map((run) => run()));
      rows.push({ work: `${name}: ${text}`, timings: await race(contenders, QUICKLY) });
    }
  }
  return rows;
}

export interface KindsMemory {
  kinds: number;
  degree: number;
  /** Over that of the same edges without kinds. */
  ratio: number;
}

/** The typed arrays that a graph of a million edges holds, after questions that read its edges both ways. */
export function benchMemory(): KindsMemory[] {
  const bytesOf = (degree: number, kinds: number): number => {
    const measure = (): number => [0, 1].map(() => (globalThis.gc?.(), process.memoryUsage().arrayBuffers))[1];
    const before = measure();
    const nodes = 1e6 / degree;
    const triples = Array.from({ length: 1e6 }, (_, i) => [
      `n${i % nodes}`,
      kinds ? `k${((i * 31) % 1009) % kinds}` : '',
      `n${(i * 7919 + Math.floor(i / nodes)) % nodes}`,
    ]);
    const graph = Graph.fromTriples(triples);
    graph.reaches('n0', 'n1');
    if (kinds > 0) graph.pattern('k0/^k1').has('n0', 'n1');
    return (measure() - before) / graph.edgeCount;
  };
  return [2, 50].flatMap((degree) =>
    [50, 1000].map((kinds) => ({ kinds, degree, ratio: bytesOf(degree, kinds) / bytesOf(degree, 0) })),
  );
}
