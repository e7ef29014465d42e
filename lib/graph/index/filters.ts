// Builds the records of the filter form. filter-lookup.ts gives their layout.
import { newCells } from '../../memory/cells.js';
import {
  ANCESTOR_BITS,
  DESCENDANT_BITS,
  FILTER_RECORD_WORDS,
  LANDMARKS_IN,
  LANDMARKS_OUT,
  LEVELS,
} from './filter-lookup.js';
import { BUILDING } from './index-data.js';
import type { RankedGraph } from './ranking.js';
import { connectedness } from './spine.js';
import { gatherBits } from './sweep.js';

const LANDMARKS = 32;
const STRETCHES = 16;
const DESCENDANT_BANDS = 96;
const ANCESTOR_BANDS = 64;

/** The best connected vertex of each of 16 equal stretches of the ranks, and the best connected of the others. */
function chooseLandmarks(graph: RankedGraph): number[] {
  const spread: number[] = [];
  const best: number[] = [];
  for (let stretch = 0, rank = 0, least = 0; stretch < STRETCHES; stretch++) {
    let [chosen, chosenScore] = [-1, 0];
    for (const end = (graph.count * (stretch + 1)) / STRETCHES; rank < end; rank++) {
      const score = connectedness(graph, rank);
      if (score > chosenScore) [chosen, chosenScore] = [rank, score];
      if (score <= least) continue;
      best.splice(best.findLastIndex((other) => connectedness(graph, other) >= score) + 1, 0, rank);
      if (best.length > LANDMARKS) least = connectedness(graph, best.pop() as number);
    }
    if (chosen >= 0) spread.push(chosen);
  }
  return [...new Set([...spread, ...best])].slice(0, LANDMARKS);
}

function markLandmarks(graph: RankedGraph, records: Int32Array): void {
  chooseLandmarks(graph).forEach((rank, landmark) => {
    const at = FILTER_RECORD_WORDS * rank;
    records[at + LANDMARKS_OUT] = records[at + LANDMARKS_IN] = 1 << landmark;
  });
}

/**
 * The band of a vertex that lies `share` of the way along the ranks. Bands narrow toward the far end, where a search
 * would cost most. On a million packages, the fourth power left about half as many pairs open as equal bands.
 */
function bandOf(share: number, bands: number): number {
  return (bands * (share * share) * (share * share)) | 0;
}

function markBands(count: number, records: Int32Array): void {
  for (let rank = 0; rank < count; rank++) {
    const down = bandOf(rank / count, DESCENDANT_BANDS);
    const up = bandOf((count - 1 - rank) / count, ANCESTOR_BANDS);
    records[FILTER_RECORD_WORDS * rank + DESCENDANT_BITS + (down >> 5)] = 1 << down;
    records[FILTER_RECORD_WORDS * rank + ANCESTOR_BITS + (up >> 5)] = 1 << up;
  }
}

export function buildFilters(graph: RankedGraph): Int32Array {
  const { count, levels } = graph;
  const records = newCells(FILTER_RECORD_WORDS * count, BUILDING);
  markBands(count, records);
  markLandmarks(graph, records);
  gatherBits(graph, 'descendants', records.subarray(LANDMARKS_OUT), FILTER_RECORD_WORDS);
  gatherBits(graph, 'ancestors', records.subarray(LANDMARKS_IN), FILTER_RECORD_WORDS);
  for (let rank = 0; rank < count; rank++) records[FILTER_RECORD_WORDS * rank + LEVELS] = levels[rank];
  return records;
}
