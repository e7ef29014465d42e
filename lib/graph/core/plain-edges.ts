// Jobs take a graph's edges as they are stored. Dropping the kinds sorts every list, which is no work for the caller's
// thread.
import type { Job } from '../../jobs/definition.js';
import type { Progress } from '../../support/progress.js';
import { type Adjacency, type Edges, withoutKinds } from './adjacency.js';

/** The `run` of a job whose task may hold edges with kinds, from a function that needs them without. */
export function onPlainEdges<Task extends { readonly adjacency: Edges }, Output>(
  run: (task: Task, progress: Progress) => Output,
): (task: Task, progress: Progress) => Output {
  return (task, progress) => run({ ...task, adjacency: withoutKinds(task.adjacency) }, progress);
}

/** For a caller that needs the edges itself. It shares the lane of reading files, so as not to wait behind a closure. */
export const plainEdgesJob: Job<'plainEdges', Edges, Adjacency> = {
  name: 'plainEdges',
  lane: 'reading',
  run: withoutKinds,
};
