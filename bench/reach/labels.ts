// `has` by label, beside two look-ups in a Map and `hasIndex`.
import type { Graph, ReachIndex } from 'bitwalk';
import { oneByOne, takeTurns, timeCalls, type Timing } from '../harness.js';
import { seededIndices } from '../inputs.js';
import { requireSame } from '../report.js';

export interface LabelRow {
  graph: string;
  /** Kept strings are the Map's own keys, whose hashes it has. New ones are as they come from a request. */
  strings: 'kept' | 'new';
  timings: Record<'has' | 'Map', Timing>;
}

const PAIRS = 50_000;
const SAMPLES = 5;

function askByLabel(index: ReachIndex, names: string[]): number {
  let count = 0;
  for (let i = 0; i < names.length; i += 2) count += +index.has(names[i], names[i + 1]);
  return count;
}

function askThroughMap(index: ReachIndex, map: Map<string, number>, names: string[]): number {
  let count = 0;
  for (let i = 0; i < names.length; i += 2)
    count += +index.hasIndex(map.get(names[i]) as number, map.get(names[i + 1]) as number);
  return count;
}

const copyOf = (name: string): string => Buffer.from(name).toString();

export function timeLabels(name: string, graph: Graph<string>): Promise<LabelRow[]> {
  const index = graph.reachIndex();
  const labels = graph.nodes().map(copyOf);
  const map = new Map(labels.map((label, node) => [label, node]));
  const kept = Array.from(
    seededIndices(2 * PAIRS, () => labels.length, 1),
    (node) => labels[node],
  );
  requireSame(name, askByLabel(index, kept), askThroughMap(index, map, kept));
  return oneByOne(['kept', 'new'] as const, async (strings) => {
    let [ours, theirs] = [kept, kept];
    const has = (): number => {
      if (strings === 'new') [ours, theirs] = [kept.map(copyOf), kept.map(copyOf)];
      return timeCalls(() => askByLabel(index, ours), 1) / PAIRS;
    };
    const throughMap = (): number => timeCalls(() => askThroughMap(index, map, theirs), 1) / PAIRS;
    return { graph: name, strings, timings: await takeTurns({ has, Map: throughMap }, SAMPLES, 0) };
  });
}
