// The suite's own graphs. They must stay the same from one version to the next, as baselines do.
import { Graph } from '../../graph/graph.js';

const DEGREE = 4;

/** Each node leads to four earlier ones. A skew of 1 picks them evenly, like citations, and 4 mostly old ones, like packages. */
export function backwardGraph(nodeCount: number, skew: number): Graph {
  const sources = new Uint32Array((nodeCount - 1) * DEGREE).map((_, edge) => 1 + edge / DEGREE);
  let state = 1;
  const targets = sources.map((node) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    // Products round alike on every machine, and `**` need not.
    let target = node;
    for (let factor = 0; factor < skew; factor++) target *= state / 2 ** 32;
    return target;
  });
  return Graph.fromIndices(nodeCount, sources, targets);
}

export function twoWayGrid(side: number): Graph {
  const [from, to]: number[][] = [[], []];
  for (let node = 0; node < side * side; node++) {
    const neighbours = [...(node % side > 0 ? [node - 1] : []), ...(node >= side ? [node - side] : [])];
    for (const neighbour of neighbours) {
      from.push(node, neighbour);
      to.push(neighbour, node);
    }
  }
  return Graph.fromIndices(side * side, from, to);
}
