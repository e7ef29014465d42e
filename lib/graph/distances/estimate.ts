// How many entries an index of distances will have, from a few whole searches.
import { allocate } from '../../support/memory.js';
import type { Adjacency } from '../core/adjacency.js';
import { BUILDING } from './distance-data.js';

const SAMPLES = 12;
const GOLDEN_SHARE = 0.6180339887;

export interface Estimate {
  readonly entries: number;
  /** The longest distance that the searches met. */
  readonly depth: number;
}

/**
 * The entries if the nodes became hubs in the order of `turnOf`. A node then lists just the hubs that come before all
 * other nodes on the shortest walks to them, and one search from it counts those.
 */
export function estimateEntries(directions: readonly Adjacency[], turnOf: Uint32Array): Estimate {
  const count = turnOf.length;
  const [queue, levelOf, earliest] = [0, 1, 2].map(() => allocate(Uint32Array, count, BUILDING));
  const samples = Math.min(SAMPLES, count);
  let [entries, depth] = [0, 0];
  for (const { offsets, targets } of directions) {
    for (let sample = 0; sample < samples; sample++) {
      // One node from each equal stretch, at a place that follows no pattern of the numbering.
      queue[0] = (count * (sample + ((0.5 + sample * GOLDEN_SHARE) % 1))) / samples;
      levelOf[queue[0]] = 1;
      earliest[queue[0]] = count;
      let tail = 1;
      for (let head = 0; head < tail; head++) {
        const node = queue[head];
        if (turnOf[node] < earliest[node]) entries++;
        const turn = Math.min(turnOf[node], earliest[node]);
        const level = levelOf[node] + 1;
        for (let edge = offsets[node], end = offsets[node + 1]; edge < end; edge++) {
          const next = targets[edge];
          if (levelOf[next] === 0) {
            levelOf[(queue[tail++] = next)] = level;
            earliest[next] = turn;
          } else if (levelOf[next] === level && turn < earliest[next]) earliest[next] = turn;
        }
      }
      depth = Math.max(depth, levelOf[queue[tail - 1]] - 1);
      for (let i = 0; i < tail; i++) levelOf[queue[i]] = 0;
    }
  }
  return { entries: count && (entries * count) / samples, depth };
}
