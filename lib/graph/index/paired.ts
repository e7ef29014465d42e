// An index of pairs that are joined in a larger graph, such as the product of a graph and a pattern's automaton.
// Each of the n nodes stands in that graph twice: node a reaches node b if vertex a reaches vertex n + b. The vertices
// from 2n on lie in between. The data then has 2n nodes to the n labels, which is how a ReachIndex tells.
import type { Adjacency } from '../core/adjacency.js';
import type { IndexTask } from './build.js';

/** The task for `buildIndex` or `reachIndexJob`. Their result goes to `ReachIndex.fromParts` with the n labels. */
export function pairedTask(vertices: Adjacency, nodeCount: number): IndexTask {
  return { adjacency: vertices, reflexive: false, askedCount: 2 * nodeCount };
}
