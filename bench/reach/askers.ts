// Every way of answering a pair that the benchmark times.
import { alg, Graph as Graphlib } from '@dagrejs/graphlib';
import type { Graph, ReachIndex, Relation } from 'bitwalk';
import { DepGraph } from 'dependency-graph';
import { DirectedGraph } from 'graphology';
import { bidirectional } from 'graphology-shortest-path';
import type { EdgeArrays } from '../inputs.js';
import { plainSearch } from './plain-search.js';
import type { Asker } from './time-pairs.js';

export function askIndex(index: ReachIndex): Asker {
  return ({ sources, targets }, from, to) => {
    let count = 0;
    for (let i = from; i < to; i++) count += +index.hasIndex(sources[i], targets[i]);
    return count;
  };
}

export function askIndexInBulk(index: ReachIndex): Asker {
  return ({ sources, targets }, from, to) => {
    const answers = index.hasMany(sources.subarray(from, to), targets.subarray(from, to));
    let count = 0;
    for (let i = 0; i < answers.length; i++) count += answers[i];
    return count;
  };
}

export function askClosure(closure: Relation): Asker {
  return ({ sources, targets }, from, to) => {
    let count = 0;
    for (let i = from; i < to; i++) count += +closure.hasIndex(sources[i], targets[i]);
    return count;
  };
}

export function askGraph(graph: Graph): Asker {
  return ({ sources, targets }, from, to) => {
    let count = 0;
    for (let i = from; i < to; i++) count += +graph.reaches(sources[i], targets[i]);
    return count;
  };
}

export function askPlainSearch(edges: EdgeArrays): Asker {
  const reaches = plainSearch(edges);
  return ({ sources, targets }, from, to) => {
    let count = 0;
    for (let i = from; i < to; i++) count += +reaches(sources[i], targets[i]);
    return count;
  };
}

/** For the ways that take labels. They share one loop, whose cost is the same for each. */
function byLabel(labels: readonly string[], reaches: (a: string, b: string) => boolean): Asker {
  return ({ sources, targets }, from, to) => {
    let count = 0;
    for (let i = from; i < to; i++) count += +reaches(labels[sources[i]], labels[targets[i]]);
    return count;
  };
}

/** The index, and a search that gives a path as graphology's does. */
export function askByLabel(graph: Graph<string>, index: ReachIndex, labels: string[]): Record<string, Asker> {
  return {
    has: byLabel(labels, (a, b) => index.has(a, b)),
    shortestPath: byLabel(labels, (a, b) => graph.shortestPath(a, b) !== null),
  };
}

/** Each package by its quickest call. Only graphology has one for a pair; the others list all that the source reaches. */
export const PACKAGES: Record<string, (edges: EdgeArrays, labels: string[]) => Asker> = {
  graphology({ sources, targets }, labels) {
    const graph = new DirectedGraph();
    for (const label of labels) graph.addNode(label);
    sources.forEach((source, edge) => graph.addEdge(labels[source], labels[targets[edge]]));
    return byLabel(labels, (a, b) => bidirectional(graph, a, b) !== null);
  },
  '@dagrejs/graphlib'({ sources, targets }, labels) {
    const graph = new Graphlib();
    for (const label of labels) graph.setNode(label);
    sources.forEach((source, edge) => graph.setEdge(labels[source], labels[targets[edge]]));
    return byLabel(labels, (a, b) => alg.preorder(graph, [a]).includes(b));
  },
  'dependency-graph'({ sources, targets }, labels) {
    const graph = new DepGraph({ circular: true });
    for (const label of labels) graph.addNode(label);
    sources.forEach((source, edge) => graph.addDependency(labels[source], labels[targets[edge]]));
    return byLabel(labels, (a, b) => graph.dependenciesOf(a).includes(b));
  },
};
