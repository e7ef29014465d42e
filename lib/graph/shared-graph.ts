// A graph on shared memory. It holds every form of its edges that a question may need, so that no thread makes its own.
import type { Job } from '../jobs/definition.js';
import { onSharedMemory } from '../memory/shared.js';
import { runAtOnce } from '../support/pacer.js';
import type { Packed } from '../support/posting.js';
import { type Edges, reverseEdges, withoutKinds } from './core/adjacency.js';
import type { SharedParts } from './labels/shared-nodes.js';

/** The edges as they are stored, and then, if they have kinds, the same without. */
export type EdgeForms = { edges: Edges; reversed: Edges }[];

/** A graph on its way to another thread. Its contents are not public, and suit only the release that made them. */
export interface SharedGraph {
  /** Marks the message. */
  readonly type: 'bitwalk.SharedGraph';
  /** @internal */
  readonly version: string;
  /** @internal */
  readonly parts: Packed<SharedParts<EdgeForms>>;
}

/** So many nodes and edges are turned round in about a millisecond. */
const TINY_SIZE = 20_000;

function sharedForms(stored: Edges): EdgeForms {
  const forms = stored.kinds ? [stored, withoutKinds(stored)] : [stored];
  return runAtOnce(onSharedMemory(forms.map((edges) => ({ edges, reversed: reverseEdges(edges) }))));
}

/** It shares the lane of reading files, so that it never waits behind a long closure. */
export const shareEdgesJob: Job<'shareEdges', Edges, EdgeForms> = {
  name: 'shareEdges',
  lane: 'reading',
  run: sharedForms,
  isTiny: ({ offsets, targets }) => offsets.length + targets.length < TINY_SIZE,
};
