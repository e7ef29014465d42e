// `exactWalks(k)` for a k that the periods decide, where a recipe (periodic-walks.ts) would be too large.
//
// The rows together repeat only after the least common multiple of the periods, which can be vast. But once the periods
// decide, a step just gives each phase of a component the row of the next phase. So this follows the walks that far, and
// then leaps: 100 steps in a component of period 7 give each phase the row of the one 2 further on. The leap leaves empty
// the rows of the nodes on no cycle, and the last few steps make those again from their successors' rows.
import type { Lists } from '../../kernels/kernels.js';
import type { CompressedRows } from '../../rows/compressed-rows.js';
import { allocate } from '../../support/memory.js';
import { noProgress, partOf, type Progress } from '../../support/progress.js';
import { followWalks } from './long-walks.js';
import type { Periods } from './periods.js';
import type { PhaseLayout } from './phase-graph.js';
import { inBatches, type RowMaker } from './row-maker.js';

const WHAT = 'Planning the walks';
/** Doubling up to a huge k takes about this many passes, so where that is possible, catching up may take no more. */
const MOST_STEPS_AFTER_WHOLE_LEAP = 1024;

/** The edges after which every walk from a node on no cycle has come to a cycle, or has ended. */
function stepsToCatchUp({ offsets, targets }: Lists, { periodOf }: Periods, layout: PhaseLayout): number {
  const steps = allocate(Uint32Array, offsets.length, WHAT);
  let most = 0;
  for (let component = 0; component < periodOf.length; component++) {
    if (periodOf[component] > 0) continue;
    const column = layout.columnStarts[layout.firstRowOf[component]];
    for (let edge = offsets[column]; edge < offsets[column + 1]; edge++) {
      steps[column] = Math.max(steps[column], steps[targets[edge]] + 1);
    }
    most = Math.max(most, steps[column]);
  }
  return most;
}

/** For each column on a cycle, one that lies `leap` phases on. The lists of the other columns are empty. */
function phasesAhead({ periodOf }: Periods, { firstRowOf, columnStarts, nodeAt }: PhaseLayout, leap: bigint): Lists {
  const offsets = allocate(Uint32Array, nodeAt.length + 1, WHAT);
  const targets = allocate(Uint32Array, nodeAt.length, WHAT);
  for (let component = 0, column = 0, at = 0; component < periodOf.length; component++) {
    const [period, firstRow] = [periodOf[component], firstRowOf[component]];
    const turn = period > 1 ? Number(leap % BigInt(period)) : 0;
    for (let phase = 0; phase < Math.max(period, 1); phase++) {
      for (; column < columnStarts[firstRow + phase + 1]; offsets[++column] = at) {
        if (period > 0) targets[at++] = columnStarts[firstRow + ((phase + turn) % period)];
      }
    }
  }
  return { offsets, targets };
}

/** `edges` and the rows of the result are numbered by the columns of the layout. */
export function followPeriodicWalks(
  edges: Lists,
  k: bigint,
  periods: Periods,
  layout: PhaseLayout,
  maker: RowMaker,
  progress: Progress,
  mostTrialCost = Infinity,
): CompressedRows {
  const decided = BigInt(periods.leastDecided);
  const steps = stepsToCatchUp(edges, periods, layout);
  const leap = k - decided - BigInt(steps);
  const canDouble = maker.stripe.width === layout.nodeAt.length;
  if (leap <= 0n || (canDouble && steps > MOST_STEPS_AFTER_WHOLE_LEAP)) {
    return followWalks({ edges, k, upTo: false }, maker, progress, mostTrialCost);
  }
  let rows = followWalks({ edges, k: decided, upTo: false }, maker, partOf(progress, 0, 0.7), mostTrialCost);
  for (let step = 0; step <= steps; step++) {
    maker.dropAll(rows);
    rows = maker.unite(inBatches(step === 0 ? phasesAhead(periods, layout, leap) : edges), rows, false, noProgress);
    progress(0.7 + (0.3 * step) / (steps + 1));
  }
  return rows;
}
