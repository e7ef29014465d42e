// Sets and limits, and the questions whose cost should follow their answer.
import { DynamicGraph, Graph } from 'bitwalk';
import { race } from '../harness.js';
import { seededIndices } from '../inputs.js';
import type { Comparison } from '../report.js';

const NODES = 1_000_000;
const name = (i: number): string => `node:${i}`;

async function compare(
  work: string,
  ours: () => unknown,
  besideName: string,
  beside: () => unknown,
): Promise<Comparison> {
  return { work, timings: await race({ bitwalk: ours, beside }, { samples: 5 }), note: besideName };
}

function* treeEdges(): Generator<[string, string]> {
  for (let i = 1; i < NODES; i++) yield [name(Math.floor((i - 1) / 10)), name(i)];
}

async function onTree(): Promise<Comparison[]> {
  const tree = Graph.fromEdges(treeEdges());
  const [evens, thirds] = [2, 3].map((step) => tree.nodes().filter((_, i) => i % step === 0));
  const [a, b, plainA, plainB] = [tree.nodeSet(evens), tree.nodeSet(thirds), new Set(evens), new Set(thirds)];
  const suspended = tree.nodeSet(
    Array.from(
      seededIndices(5000, () => NODES / 2, 1),
      (i) => name(NODES / 2 + i),
    ),
  );
  const leaves = Array.from(
    seededIndices(1000, () => NODES, 2),
    name,
  );
  const turned = tree.reversed();
  return [
    await compare(
      'The first 50 of 111,110 descendants',
      () => tree.descendants(name(1), { limit: 50 }),
      'the whole list',
      () => tree.descendants(name(1)),
    ),
    await compare(
      'The size of a set of 10⁶ descendants',
      () => tree.descendantSet(name(0)).size,
      'the whole list',
      () => tree.descendants(name(0)),
    ),
    await compare(
      'Intersecting sets of 10⁶ nodes',
      () => a.intersection(b).size,
      'a `Set`',
      () => new Set(thirds.filter((node) => plainA.has(node))).size,
    ),
    await compare(
      'Uniting them',
      () => a.union(b).size,
      'a `Set`',
      () => thirds.reduce((set, node) => set.add(node), new Set(plainA)).size,
    ),
    await compare(
      'Subtracting them',
      () => a.difference(b).size,
      'a `Set`',
      () => new Set(evens.filter((node) => !plainB.has(node))).size,
    ),
    await compare(
      '1,000 × `reaches`, avoiding a set of 5,000',
      () => leaves.filter((leaf) => tree.reaches(name(1), leaf, { avoid: suspended })),
      'without `avoid`',
      () => leaves.filter((leaf) => tree.reaches(name(1), leaf)),
    ),
    await compare(
      '`between` a leaf and the root',
      () => turned.between(name(NODES - 1), name(0)),
      "the leaf's descendants",
      () => turned.descendants(name(NODES - 1)),
    ),
  ];
}

function afterRemovals(): Promise<Comparison> {
  const [hubs, members] = [3000, 1100];
  const sources = Uint32Array.from({ length: hubs * members }, (_, i) => Math.floor(i / members));
  const graph = Graph.fromIndices(
    hubs + 100_000,
    sources,
    seededIndices(sources.length, () => 50_000, 3).map((i) => hubs + i),
  );
  const [swept, untouched] = [0, 1].map(() => new DynamicGraph(graph));
  const first = hubs + 50_000;
  for (const live of [swept, untouched]) for (let i = 0; i < 5; i++) live.addEdge(first + i, first + i + 1);
  for (let hub = 0; hub < hubs; hub++) swept.removeNode(hub);
  return compare(
    '`reaches` after 3,000 hubs were removed',
    () => swept.reaches(first, first + 5),
    'before',
    () => untouched.reaches(first, first + 5),
  );
}

/** A main line of commits, each of which has a branch that was never merged. Edges lead to parents. */
function mergeBases(): Promise<Comparison> {
  const commits = 100_000;
  const children = Uint32Array.from({ length: 2 * commits - 1 }, (_, i) => i + 1);
  const history = Graph.fromIndices(
    2 * commits,
    children,
    children.map((i) => (i < commits ? i - 1 : i - commits)),
  );
  const tips = Array.from(seededIndices(20_000, () => 2 * commits, 4));
  return compare(
    '`nearestCommonDescendants` of 20,000 commits',
    () => history.nearestCommonDescendants(tips),
    'their descendants',
    () => history.descendants(tips),
  );
}

export async function benchSets(): Promise<Comparison[]> {
  return [...(await onTree()), await afterRemovals(), await mergeBases()];
}
