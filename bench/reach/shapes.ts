// The index beside `graph.reaches` on many shapes, with the skewed questions that servers ask.
import type { Graph } from 'bitwalk';
import { oneByOne } from '../harness.js';
import { type EdgeArrays, freshGraph, GENERATED, oneWayGrid, seededIndices, shuffled } from '../inputs.js';
import { askGraph, askIndex } from './askers.js';
import type { Pairs } from './pairs.js';
import type { QuestionRow } from './questions.js';
import { timePairs } from './time-pairs.js';

export interface ShapeRow extends Pick<QuestionRow, 'graph' | 'timings'> {
  pairs: string;
  bytesANode: number;
}

const PAIRS = 20_000;
const TOP = 8;

function tree(n: number, parentOf: (node: number, uniform: number) => number): EdgeArrays {
  const draws = seededIndices(n, () => 2 ** 32, 3);
  const targets = new Uint32Array(n - 1).map((_, edge) => edge + 1);
  return { n, sources: targets.map((node) => Math.max(0, parentOf(node, draws[node] / 2 ** 32))), targets };
}

function union(a: EdgeArrays, b: EdgeArrays): EdgeArrays {
  const [sources, targets] = (['sources', 'targets'] as const).map((end) => Uint32Array.from([...a[end], ...b[end]]));
  return { n: a.n, sources, targets };
}

function some({ n, sources, targets }: EdgeArrays, share: number): EdgeArrays {
  const draws = seededIndices(sources.length, () => 1 / share, 4);
  const [from, to] = [sources, targets].map((ends) => ends.filter((_, edge) => draws[edge] === 0));
  return { n, sources: from, targets: to };
}

const turned = ({ n, sources, targets }: EdgeArrays): EdgeArrays => ({ n, sources: targets, targets: sources });
const folders = (n: number): EdgeArrays => tree(n, (node, uniform) => node * uniform);
const binary = (n: number): EdgeArrays => tree(n, (node) => (node - 1) >> 1);
const grid = (n: number): EdgeArrays => oneWayGrid(Math.round(Math.sqrt(n)));

/** Each has its top at node 0, with the edges leading away from it. */
const SHAPES: Record<string, (n: number) => EdgeArrays> = {
  'binary tree': binary,
  'random tree': folders,
  'wide tree': (n) => tree(n, (node) => (node - 1) / 100),
  'tree with links': (n) => union(binary(n), some(folders(n), 0.01)),
  'two trees': (n) => union(binary(n), folders(n)),
  'citations under a root': (n) =>
    union(
      turned(GENERATED.citations(n)),
      tree(n, () => 0),
    ),
  packages: (n) => turned(GENERATED.packages(n)),
  citations: (n) => turned(GENERATED.citations(n)),
  history: (n) => turned(GENERATED.history(n)),
  grid,
  'grid with gaps': (n) => some(grid(n), 0.9),
};

/** Node 0 and those nearest to it are the top; the last quarter are the leaves. */
function skewedPairs(edges: EdgeArrays): Record<string, Pairs> {
  const { n } = edges;
  const graph = freshGraph(edges);
  const draw = (below: number, seed: number): Uint32Array => seededIndices(PAIRS, () => below, seed);
  const degrees = new Uint32Array(n);
  for (const ends of [edges.sources, edges.targets]) for (const node of ends) degrees[node]++;
  const hubs = degrees.map((_, node) => node).sort((a, b) => degrees[b] - degrees[a]);
  const picks = draw(edges.sources.length, 5);
  const [from, to] = [edges.sources, edges.targets].map((ends) => picks.map((edge) => ends[edge]));
  const step = (nodes: Uint32Array): Uint32Array => nodes.map((node) => stepFrom(graph, node));
  const leaves = (seed: number): Uint32Array => draw(n / 4, seed).map((node) => n - 1 - node);
  return {
    uniform: { sources: draw(n, 1), targets: draw(n, 2) },
    'top, any': { sources: draw(TOP, 1), targets: draw(n, 2) },
    'top, top': { sources: draw(TOP, 1), targets: draw(8 * TOP, 2) },
    'hub, any': { sources: draw(TOP, 1).map((place) => hubs[place]), targets: draw(n, 2) },
    'any, leaf': { sources: draw(n, 1), targets: leaves(2) },
    'leaf, any': { sources: leaves(1), targets: draw(n, 2) },
    'one edge': { sources: from, targets: to },
    'three edges': { sources: from, targets: step(step(to)) },
  };
}

function stepFrom(graph: Graph, node: number): number {
  const next = graph.successors(node);
  return (next[node % next.length] as number | undefined) ?? node;
}

/** The edges and the pairs under one shuffled numbering. */
function renumbered(edges: EdgeArrays, { sources, targets }: Pairs): Pairs {
  const differ = (_: number, i: number): boolean => sources[i] !== targets[i];
  return shuffled({ n: edges.n, sources: sources.filter(differ), targets: targets.filter(differ) });
}

export function timeShapes(n: number, sampleMs: number, names = Object.keys(SHAPES)): Promise<ShapeRow[]> {
  return oneByOne(names, (name) => {
    const edges = SHAPES[name](n);
    const drawn = Object.entries(skewedPairs(edges)).map(([kind, pairs]) => [kind, renumbered(edges, pairs)] as const);
    return oneByOne([false, true], (isTurned) => {
      const graph = freshGraph(shuffled(isTurned ? turned(edges) : edges));
      const index = graph.reachIndex();
      const askers = { hasIndex: askIndex(index), reaches: askGraph(graph) };
      return oneByOne(drawn, async ([kind, { sources, targets }]) => {
        const pairs = isTurned ? { sources: targets, targets: sources } : { sources, targets };
        const timings = await timePairs(askers, pairs, index.hasMany(pairs.sources, pairs.targets), sampleMs);
        const bytesANode = index.byteLength / edges.n;
        return { graph: isTurned ? `${name}, turned` : name, pairs: kind, bytesANode, timings };
      });
    });
  });
}
