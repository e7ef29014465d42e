// Builds the index of a changing graph's copy. The nodes keep their indices, so a question needs no labels of its own.
import type { Job } from '../../jobs/definition.js';
import type { Adjacency } from '../core/adjacency.js';
import { EdgeBuffer } from '../core/edge-buffer.js';
import { arrivalOf } from '../dynamic/node-table.js';
import { listsOf, type State } from '../dynamic/snapshot.js';
import { buildIndex } from '../index/build.js';
import type { IndexData } from '../index/index-data.js';
import { forEachEdge } from '../search/edge-lists.js';

/** A graph with this many words of records and edges is indexed in a few milliseconds. */
const TINY_WORDS = 2000;

/** An index that is no node has no edges here, though the copy's lists may still name it. */
function edgesOf(state: State): Adjacency {
  const [records] = state.arrays;
  const lists = listsOf(state);
  const edges = new EdgeBuffer();
  for (let source = 0; source < state.indexLimit; source++) {
    if (arrivalOf(records, source) === 0) continue;
    forEachEdge(lists, source, (target) => {
      if (arrivalOf(records, target) > 0) edges.add(source, target);
    });
  }
  return edges.toAdjacency(state.indexLimit);
}

export const rebuildJob: Job<'rebuildIndex', State, IndexData> = {
  name: 'rebuildIndex',
  lane: 'upkeep',
  run: (state, progress) => buildIndex({ adjacency: edgesOf(state), reflexive: false }, progress),
  isTiny: ({ arrays }) => arrays.reduce((words, array) => words + array.length, 0) < TINY_WORDS,
};
