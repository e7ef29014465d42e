// Turns the arrays of a changing graph into those of an immutable one.
import type { Job } from '../../jobs/definition.js';
import { runJob } from '../../jobs/job.js';
import { allocate } from '../../support/memory.js';
import { runInTurns } from '../../support/pacer.js';
import type { Edges } from '../core/adjacency.js';
import { EdgeBuffer } from '../core/edge-buffer.js';
import { LabelBuilder } from '../labels/label-builder.js';
import type { LabelData } from '../labels/labels.js';
import { type EdgeLists, kindAt, runsOf } from '../search/edge-lists.js';
import type { FrozenCopy, GrowingArray } from './growing-array.js';
import type { LiveGraph } from './live-graph.js';
import { type NeighbourLists, SPLIT_MARK } from './neighbour-lists.js';
import { listNodes } from './node-table.js';

/** A graph with this many words of records and edges is built in about a millisecond. */
const TINY_WORDS = 30_000;
const WHAT = 'A snapshot';

/** A changing graph as plain data. */
export interface State {
  nodeCount: number;
  indexLimit: number;
  /** The runs of all split lists, three words each: the node, the start and the end. */
  runs: Uint32Array;
  kindNames: string[];
  /** The nodes' records, the bounds and bytes of their labels, and the bounds, targets and any kinds of the lists of successors. */
  arrays: Uint32Array[];
}

export interface Snapshot {
  adjacency: Edges;
  labels: LabelData;
}

function listRuns({ runs }: NeighbourLists): Uint32Array {
  let count = 0;
  for (const list of runs.values()) count += list.length / 2;
  const listed = allocate(Uint32Array, 3 * count, WHAT);
  let at = 0;
  for (const [node, list] of runs) {
    for (let run = 0; run < list.length; run += 2) {
      listed[at++] = node;
      listed[at++] = list[run];
      listed[at++] = list[run + 1];
    }
  }
  return listed;
}

export function listsOf({ runs: listed, arrays: [, , , offsets, targets, tags] }: State): EdgeLists {
  const runs = new Map<number, number[]>();
  for (let at = 0; at < listed.length; at += 3) {
    if (!runs.has(listed[at])) runs.set(listed[at], []);
    runs.get(listed[at])?.push(listed[at + 1], listed[at + 2]);
  }
  const kinds = tags && new Uint16Array(tags.buffer, tags.byteOffset, 2 * tags.length);
  return { offsets, targets, kinds, stride: 2, splitMark: SPLIT_MARK, runs };
}

function build(state: State): Snapshot {
  const { nodeCount, indexLimit, kindNames } = state;
  const [records, labelBounds, labelWords] = state.arrays;
  const nodes = listNodes(records, indexLimit, nodeCount);
  const bytes = new Uint8Array(labelWords.buffer, labelWords.byteOffset, labelWords.byteLength);
  const labels = new LabelBuilder();
  // A removed node keeps -1, which drops the edges that still name it.
  const newIndex = allocate(Int32Array, indexLimit, WHAT).fill(-1);
  nodes.forEach((node, index) => {
    labels.addDistinct(bytes, labelBounds[2 * node], labelBounds[2 * node + 1]);
    newIndex[node] = index;
  });

  const lists = listsOf(state);
  const edges = new EdgeBuffer(lists.kinds && kindNames);
  for (let source = 0; source < nodes.length; source++) {
    const runs = runsOf(lists, nodes[source]);
    for (let run = 0; run < runs.length; run += 2) {
      for (let edge = runs[run], end = runs[run + 1]; edge < end; edge++) {
        const target = newIndex[lists.targets[edge]];
        if (target >= 0) edges.add(source, target, kindAt(lists, edge));
      }
    }
  }
  return { adjacency: edges.toAdjacency(nodeCount), labels: labels.finish().data };
}

/** It shares the lane of reading files, so that it never waits behind a long closure. */
export const snapshotJob: Job<'snapshot', State, Snapshot> = {
  name: 'snapshot',
  lane: 'reading',
  run: build,
  isTiny: ({ arrays }) => arrays.reduce((words, array) => words + array.length, 0) < TINY_WORDS,
};

function arraysOf({ space, edges }: LiveGraph): GrowingArray[] {
  const { bounds, pool } = edges.outgoing;
  return [space.records, space.bounds, space.labels.array, bounds, pool.array, ...(pool.tags ? [pool.tags] : [])];
}

function stateOf({ space, edges, kindNames }: LiveGraph, arrays: readonly { words: Uint32Array }[]): State {
  const { count: nodeCount, indexLimit } = space;
  const runs = listRuns(edges.outgoing);
  return { nodeCount, indexLimit, runs, kindNames: [...kindNames.names], arrays: arrays.map(({ words }) => words) };
}

export function takeSnapshot(graph: LiveGraph): Snapshot {
  return build(stateOf(graph, arraysOf(graph)));
}

function* fillAll(copies: readonly FrozenCopy[]): Generator<void, void> {
  for (const copy of copies) yield* copy.fill();
}

/** Freezes the arrays before its first pause, and copies them between turns of the event loop. */
export async function copyState(graph: LiveGraph, signal: AbortSignal | undefined): Promise<State> {
  const copies: FrozenCopy[] = [];
  let state: State;
  try {
    for (const array of arraysOf(graph)) copies.push(array.freeze());
    state = stateOf(graph, copies);
    await runInTurns(fillAll(copies), signal);
  } finally {
    for (const copy of copies) copy.release();
  }
  return state;
}

export async function takeSnapshotAsync(graph: LiveGraph, signal: AbortSignal | undefined): Promise<Snapshot> {
  return runJob(snapshotJob, await copyState(graph, signal), { signal });
}
