// The matrices and graphs that the benchmarks share.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { BooleanMatrix, Graph, readGraph } from 'bitwalk';

export const DEBIAN_FILE = fileURLToPath(new URL('../examples/debian-depends.csv.gz', import.meta.url));

/** Public graphs, by their file names in the folder that BITWALK_DATASETS names. */
const GRAPH_FILES = {
  'email-Eu-core': 'email-Eu-core.txt',
  arxiv: 'arxiv-dag.txt',
  'wiki-Vote': 'wiki-Vote.txt.gz',
  Lederberg: 'Lederberg.mtx',
  cora: 'out.subelj_cora_cora',
  'cit-HepTh': 'cit-HepTh.txt.gz',
  'debian-depends': 'debian-depends.csv.gz',
  Gnutella31: 'p2p-Gnutella31.txt.gz',
  'road-luxembourg': 'road-luxembourg-osm.mtx.gz',
};
export type GraphName = keyof typeof GRAPH_FILES;

export interface EdgeArrays {
  n: number;
  sources: Uint32Array;
  targets: Uint32Array;
}

export function edgeArraysOf(graph: Graph): EdgeArrays {
  const edges = [...graph.edges()];
  const ends = (side: number): Uint32Array => Uint32Array.from(edges, (edge) => graph.indexOf(edge[side]));
  return { n: graph.nodeCount, sources: ends(0), targets: ends(1) };
}

/** A graph keeps its components once it has found them, so each timed closure needs a new one. */
export function freshGraph({ n, sources, targets }: EdgeArrays): Graph {
  return Graph.fromIndices(n, sources, targets);
}

/** The graphs that are at hand; it says which are not. */
export async function loadGraphs(names: readonly GraphName[]): Promise<[GraphName, EdgeArrays][]> {
  const loaded: [GraphName, EdgeArrays][] = [];
  for (const name of names) {
    const path =
      name === 'debian-depends' ? DEBIAN_FILE : join(process.env.BITWALK_DATASETS ?? '', 'graphs', GRAPH_FILES[name]);
    if (existsSync(path)) loaded.push([name, edgeArraysOf(await readGraph(path))]);
    else console.error(`Skipped ${name}: put graphs/${GRAPH_FILES[name]} in the folder that BITWALK_DATASETS names.`);
  }
  return loaded;
}

/** Half of `a` is set, and `b` is sparse enough for about half of the product to stay clear, so no row ends early. */
export function unfilledFactors(n: number): [BooleanMatrix, BooleanMatrix] {
  return [BooleanMatrix.random(n, n, { seed: 1 }), BooleanMatrix.random(n, n, { density: 1.4 / n, seed: 2 })];
}

/** A linear congruential generator: the benchmarks need repeatable numbers, not good ones. */
export function seededIndices(length: number, below: (position: number) => number, seed: number): Uint32Array {
  let state = seed;
  return Uint32Array.from({ length }, (_, i) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (state / 2 ** 32) * below(i);
  });
}

/** Each node leads to `degree` earlier ones, drawn by `pick` from a uniform number. */
function backwardEdges(n: number, degree: number, pick: (node: number, uniform: number) => number): EdgeArrays {
  const sources = Uint32Array.from({ length: (n - 1) * degree }, (_, edge) => 1 + edge / degree);
  const draws = seededIndices(sources.length, () => 2 ** 32, 1);
  return { n, sources, targets: sources.map((node, edge) => Math.max(0, pick(node, draws[edge] / 2 ** 32))) };
}

/** Graphs of any size, from easy to hard to compress. */
export const GENERATED = {
  /** Like a commit history: two parents among the last hundred nodes. */
  history: (n: number) => backwardEdges(n, 2, (node, uniform) => node - 1 - Math.floor(100 * uniform ** 3)),
  /** Three edges a node to anywhere, which makes one giant strong component. */
  random: (n: number) => backwardEdges(n, 3, (_, uniform) => n * uniform),
  /** Like packages: four dependencies, mostly among the oldest nodes. */
  packages: (n: number) => backwardEdges(n, 4, (node, uniform) => node * uniform ** 4),
  /** Like citations with no fashion: four references to any earlier nodes. */
  citations: (n: number) => backwardEdges(n, 4, (node, uniform) => node * uniform),
};
