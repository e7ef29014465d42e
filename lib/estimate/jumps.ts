// Finds the jumps that replications cannot show by their spread.
//
// On even points, a jump along one coordinate has k or k + 1 points beyond it. Often every replication has the same
// count. Their means then differ only by the model's smooth part, and are all off by a share of what one point weighs.
// The values still betray the jump, in two ways:
//
// - They leave a gap, unless the smooth part spans it.
// - The count is steady because the jump lies close to a border of the net's cells. At the first 2^l points that have
//   this border, one half of them has a point more beyond the jump than the other half, in every replication.
//
// Both need many points, and the second a sequence and many replications. jump-fit.ts needs few coordinates instead.

/**
 * What the values of a replication show: their range, a gap between them, and then for l = 1, 2, … how far the sums of
 * the two halves of the first 2^l differ.
 */
export type JumpSigns = readonly [range: number, gap: number, ...halves: number[]];

/** The signs of this many replications are enough, and keep a tally small. */
export const MOST_SIGNS = 16;
/** Among fewer samples or points, every value stands apart from the others, and none is a sign of a jump. */
export const LEAST_VALUES = 256;
/** A narrower gap, as a share of the range, is no more than the space between the values of a smooth model. */
const LEAST_GAP = 1 / 16;
/** Fewer replications than this have alike halves by chance. */
const LEAST_FOR_HALVES = 8;
/** The halves of up to 16 points differ alike too often in a smooth model. */
const LOWEST_LEVEL = 5;
/** Over the latest levels, any difference that all replications have is taken for a jump. A smooth model's is small. */
const LATEST_LEVELS = 4;
/** Earlier, it is large, so a jump must also be of one height in nearly all. Some scrambles disturb it. */
const LEAST_LIKENESS = 0.7;
const SHARE_DISTURBED = 1 / 8;

/** Collects the signs of one output of one replication. */
export class JumpWatch {
  /** No value lies within `gapRadius` of `gapCentre`. One comparison with these is predictable, and two would not be. */
  private gapCentre = 0;
  private gapRadius = 0;
  private readonly halves: number[] = [];

  isInGap(value: number): boolean {
    return Math.abs(value - this.gapCentre) < this.gapRadius;
  }

  /** Keeps the widest gap that it knows of. `lowest` and `highest` are those of the values before. */
  add(value: number, lowest: number, highest: number): void {
    const { gapCentre: centre, gapRadius: radius } = this;
    if (this.isInGap(value)) this.setGap(value, value < centre ? centre + radius : centre - radius);
    else if (lowest > highest) return;
    else if (lowest - value > 2 * radius) this.setGap(value, lowest);
    else if (value - highest > 2 * radius) this.setGap(value, highest);
  }

  /** Notes how far the sums of the two halves of the values so far differ, each time that their number has doubled. */
  addHalves(difference: number): void {
    this.halves.push(difference);
  }

  /** `ofParts` are those of the parts that the replication was joined from, if it was. */
  signs(range: number, ofParts: readonly JumpSigns[]): JumpSigns {
    const gap = ofParts.length > 0 ? Math.min(...ofParts.map(([, ofPart]) => ofPart)) : 2 * this.gapRadius;
    const firstHalves = ofParts.at(0)?.slice(2) ?? [];
    return [range, gap, ...firstHalves, ...this.halves];
  }

  private setGap(oneEnd: number, otherEnd: number): void {
    this.gapCentre = oneEnd / 2 + otherEnd / 2;
    this.gapRadius = Math.abs(oneEnd / 2 - otherEnd / 2);
  }
}

/** Whether every replication took both the lowest value and the highest, as those of a step function do. */
export function sharesExtremes(signs: readonly JumpSigns[], range: number): boolean {
  return signs.every(([ownRange]) => ownRange === range);
}

function jumpInHalves(signs: readonly JumpSigns[], range: number): number {
  const levels = signs[0].length - 2;
  const disturbed = Math.floor(SHARE_DISTURBED * signs.length);
  let jump = 0;
  for (let level = LOWEST_LEVEL; level <= levels; level++) {
    const sorted = signs.map(([, , ...halves]) => halves[level - 1]).sort((a, b) => a - b);
    const [low, high] = [sorted[disturbed], sorted[sorted.length - 1 - disturbed]];
    const shown = low >= LEAST_LIKENESS * high ? low : level > levels - LATEST_LEVELS ? sorted[0] : 0;
    // More than the range is no jump, but a net whose first points are uneven.
    if (shown <= range) jump = Math.max(jump, shown);
  }
  return jump;
}

/** The height of the largest jump that the signs of the replications show. `range` is that of all their values. */
export function largestJump(signs: readonly JumpSigns[], points: number, range: number, isSequence: boolean): number {
  // Some replication saw only one value, so the others saw a rare event.
  if (points > 1 && signs.some(([ownRange]) => ownRange === 0)) return range;
  if (points < LEAST_VALUES) return 0;
  const leastGap = Math.min(...signs.map(([, gap]) => gap));
  const gap = leastGap >= LEAST_GAP * range ? leastGap : 0;
  return isSequence && signs.length >= LEAST_FOR_HALVES ? Math.max(gap, jumpInHalves(signs, range)) : gap;
}
