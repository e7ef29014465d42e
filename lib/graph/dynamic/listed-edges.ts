// Goes through the edges of a graph that may change meanwhile.
import { allocate } from '../../support/memory.js';
import type { Label } from '../labels/label.js';
import { degreeOf, kindAt, runsOf } from '../search/edge-lists.js';
import { NO_LIMITS, type Search } from '../search/search.js';
import { sortInOrder } from '../sets/node-order.js';
import type { LiveGraph } from './live-graph.js';
import { listNodes } from './node-table.js';

/** A list that is no longer needs no check of the room for its labels. */
const SHORT_LIST = 32;

/** The nodes that are there now, each when its turn comes, unless it has been removed by then. */
function* sourcesOf(graph: LiveGraph): Generator<number> {
  const { space } = graph;
  const { arrivals } = space;
  for (const node of listNodes(space.records.words, space.indexLimit, space.count)) {
    const arrival = space.arrivalOf(node);
    if (arrival > 0 && arrival <= arrivals && degreeOf(graph.outEdges(), node) > 0) yield node;
  }
}

function successorsOf(graph: LiveGraph, search: () => Search, node: number): Label[] {
  const { space } = graph;
  const lists = graph.outEdges();
  const barrier = graph.removedNodes();
  if (lists.kinds || barrier || !space.isInIndexOrder || degreeOf(lists, node) > SHORT_LIST) {
    return space.labelsOf(sortInOrder(space, search().spread(lists, node, { ...NO_LIMITS, within: 1, barrier }).nodes));
  }
  const runs = runsOf(lists, node);
  const labels: Label[] = [];
  for (let run = 0; run < runs.length; run += 2) {
    for (let edge = runs[run]; edge < runs[run + 1]; edge++) labels.push(space.at(lists.targets[edge]));
  }
  return labels;
}

export function* eachEdge(graph: LiveGraph, search: () => Search): IterableIterator<[Label, Label]> {
  for (const node of sourcesOf(graph)) {
    const source = graph.space.at(node);
    const targets = successorsOf(graph, search, node);
    for (let i = 0; i < targets.length; i++) yield [source, targets[i]];
  }
}

export function* eachTriple(graph: LiveGraph): IterableIterator<[Label, string, Label]> {
  const { space } = graph;
  const lists = graph.outEdges();
  for (const node of sourcesOf(graph)) {
    const runs = runsOf(lists, node);
    const nodes = allocate(Uint32Array, degreeOf(lists, node), 'Listing the edges');
    const kinds: { name: string; end: number }[] = [];
    let count = 0;
    for (let run = 0, last = -1; run < runs.length; run += 2) {
      for (let edge = runs[run]; edge < runs[run + 1]; edge++) {
        if (graph.removedNodes()?.blocks(lists.targets[edge])) continue;
        if (kindAt(lists, edge) !== last)
          kinds.push({ name: graph.kindNames.names[(last = kindAt(lists, edge))], end: 0 });
        nodes[count++] = lists.targets[edge];
        kinds[kinds.length - 1].end = count;
      }
    }
    if (!space.isInIndexOrder)
      kinds.forEach(({ end }, i) => sortInOrder(space, nodes.subarray(kinds[i - 1]?.end ?? 0, end)));
    const [source, targets] = [space.at(node), space.labelsOf(nodes.subarray(0, count))];
    let at = 0;
    for (const { name, end } of kinds) while (at < end) yield [source, name, targets[at++]];
  }
}
