// All the pairs of a pattern: as a relation, which is the closure of its product with the graph, and as an index.
import type { Job } from '../../jobs/definition.js';
import { allocate } from '../../support/memory.js';
import { partOf, type Progress } from '../../support/progress.js';
import type { Adjacency } from '../core/adjacency.js';
import { EdgeBuffer } from '../core/edge-buffer.js';
import { type Components, findComponents, inOrder } from '../core/components.js';
import { buildIndex } from '../index/build.js';
import type { IndexData } from '../index/index-data.js';
import { pairedTask } from '../index/paired.js';
import { wholeRelation } from '../pairs/all-pairs.js';
import { byClosure } from '../pairs/closure.js';
import type { PairsPlan } from '../pairs/plan.js';
import { countPairs, type RelationData } from '../pairs/relation-data.js';
import { inBatches } from '../pairs/row-maker.js';
import { type PatternTask, type Product, productOf } from './product.js';

const WHAT = 'The relation';
/** In place of a set of columns: the empty one. */
const EMPTY = 0;

/** Nodes get their columns as the components first end at them, which keeps what each vertex reaches close together. */
function orderColumns(
  { ends }: Product,
  { members }: Components,
  nodeCount: number,
): { columnOf: Uint32Array; nodeAt: Uint32Array } {
  const columnOf = allocate(Uint32Array, nodeCount, WHAT).fill(nodeCount);
  const nodeAt = allocate(Uint32Array, nodeCount, WHAT);
  let columns = 0;
  for (let place = 0; place < members.length; place++) {
    for (let at = ends.offsets[members[place]], end = ends.offsets[members[place] + 1]; at < end; at++) {
      const node = ends.targets[at];
      if (columnOf[node] === nodeCount) nodeAt[(columnOf[node] = columns++)] = node;
    }
  }
  for (let node = 0; node < nodeCount; node++)
    if (columnOf[node] === nodeCount) nodeAt[(columnOf[node] = columns++)] = node;
  return { columnOf, nodeAt };
}

/**
 * The sets for the closure's kernel. After the empty one comes one for each column, which brings just that column to the
 * sets that list it. Then comes one for each component that is more than a copy of an earlier set.
 */
function defineSets(
  product: Product,
  { count, componentOf, starts, members }: Components,
  columnOf: Uint32Array,
): { lists: Adjacency; setOf: Uint32Array } {
  const { ends } = product;
  const firstSet = columnOf.length + 1;
  const offsets = allocate(Uint32Array, firstSet + count + 1, WHAT);
  const parts = allocate(Uint32Array, product.targets.length + ends.targets.length, WHAT);
  const setOf = allocate(Uint32Array, count, WHAT);
  let sets = firstSet;
  for (let component = 0, length = 0; component < count; component++) {
    for (let place = starts[component]; place < starts[component + 1]; place++) {
      const vertex = members[place];
      for (let at = ends.offsets[vertex]; at < ends.offsets[vertex + 1]; at++)
        parts[length++] = 1 + columnOf[ends.targets[at]];
      for (let at = product.offsets[vertex]; at < product.offsets[vertex + 1]; at++) {
        // The component's own set is still the empty one.
        const set = setOf[componentOf[product.targets[at]]];
        if (set !== EMPTY) parts[length++] = set;
      }
    }
    const partCount = length - offsets[sets];
    if (partCount === 1 && parts[length - 1] >= firstSet) setOf[component] = parts[--length];
    else if (partCount > 0) offsets[(setOf[component] = sets++) + 1] = length;
  }
  return { lists: { offsets: offsets.subarray(0, sets + 1), targets: parts }, setOf };
}

export function planPattern(task: PatternTask): PairsPlan {
  const nodeCount = task.edges.offsets.length - 1;
  const product = productOf(task);
  const components = findComponents(product);
  const question = { kind: 'pattern', pattern: task.text } as const;
  if (product.isPlain) return { question, nodeCount, ...byClosure(product, components, task.automaton.isAccepting[0]) };
  const { columnOf, nodeAt } = orderColumns(product, components, nodeCount);
  const { lists, setOf } = defineSets(product, components, columnOf);
  // A set that is no single column gets a column past the last, which the kernel drops.
  const columnStarts = allocate(Uint32Array, lists.offsets.length, WHAT).fill(nodeCount);
  for (let column = 0; column < nodeCount; column++) columnStarts[1 + column] = column;

  // Nodes in adjacent columns share a row if they have the same set.
  const rowOf = allocate(Uint32Array, nodeCount, WHAT);
  const setOfRow = allocate(Uint32Array, nodeCount, WHAT);
  let rowCount = 0;
  for (let column = 0; column < nodeCount; column++) {
    const set = setOf[components.componentOf[nodeAt[column]]];
    if (rowCount === 0 || set !== setOfRow[rowCount - 1]) setOfRow[rowCount++] = set;
    rowOf[nodeAt[column]] = rowCount - 1;
  }
  return {
    question,
    nodeCount,
    method: 'closure',
    rowCount,
    layout: { rowOf, columnOf, nodeAt },
    makeRows(maker, progress) {
      const sets = maker.closure(lists, columnStarts, partOf(progress, 0, 0.8));
      return maker.unite(
        inBatches({ offsets: inOrder(rowCount + 1), targets: setOfRow }),
        sets,
        false,
        partOf(progress, 0.8, 1),
      );
    },
  };
}

export function indexPattern(task: PatternTask, progress?: Progress): IndexData {
  const nodeCount = task.edges.offsets.length - 1;
  const { offsets, targets, ends } = productOf(task);
  // The index wants a vertex for each node as an end, straight after those of the starts.
  const shifted = (vertex: number): number => (vertex < nodeCount ? vertex : vertex + nodeCount);
  const edges = new EdgeBuffer();
  for (let vertex = 0; vertex + 1 < offsets.length; vertex++) {
    for (let at = offsets[vertex]; at < offsets[vertex + 1]; at++) edges.add(shifted(vertex), shifted(targets[at]));
    for (let at = ends.offsets[vertex]; at < ends.offsets[vertex + 1]; at++)
      edges.add(shifted(vertex), nodeCount + ends.targets[at]);
  }
  return buildIndex(pairedTask(edges.toAdjacency(nodeCount + offsets.length - 1), nodeCount), progress);
}

const isTiny = ({ edges, automaton }: PatternTask): boolean =>
  edges.offsets.length * automaton.isAccepting.length <= 200;

/** It counts the pairs too, so that `count()` will not block the caller. */
export const patternPairsJob: Job<'patternPairs', PatternTask, RelationData> = {
  name: 'patternPairs',
  lane: 'computing',
  run(task, progress) {
    const data = wholeRelation(planPattern(task), progress);
    return { ...data, pairCount: countPairs(data) };
  },
  isTiny,
};

export const patternIndexJob: Job<'patternIndex', PatternTask, IndexData> = {
  name: 'patternIndex',
  lane: 'computing',
  run: indexPattern,
  isTiny,
};
