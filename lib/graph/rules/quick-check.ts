// Checks a rule by its definition, skipping what cannot change the answer. Nearly every real question ends within a few
// levels. One that does not, as round a cycle or down a long chain, is given up, and left to a circuit.
import { IndexList } from '../core/index-list.js';
import { SEARCHING } from '../patterns/layers.js';
import { FORWARD } from '../patterns/plan.js';
import type { View } from '../patterns/view.js';
import type { Walker } from '../patterns/walker.js';
import { AND, ANY, type Formula } from './formulas.js';

export const NO = 0;
export const YES = 1;
export const UNSURE = 2;
export type Verdict = typeof NO | typeof YES | typeof UNSURE;

/** The formulas and edges that one check may visit. This bounds its recursion too. */
const MOST_VISITS = 256;

export class QuickCheck {
  private readonly neighbours = new IndexList(SEARCHING);
  private visitsLeft = 0;

  constructor(private readonly formulas: readonly Formula[]) {}

  /** Whether the rule holds at a node, for the goal at which the walker is anchored. */
  check(view: View, walker: Walker, node: number): Verdict {
    if (view.blocks(node)) return NO;
    // A `where` function may have asked this from inside another check.
    const { visitsLeft, neighbours } = this;
    const { length } = neighbours;
    this.visitsLeft = MOST_VISITS;
    try {
      return this.holds(view, walker, 0, node);
    } finally {
      this.visitsLeft = visitsLeft;
      neighbours.length = length;
    }
  }

  private holds(view: View, walker: Walker, number: number, node: number): Verdict {
    if (--this.visitsLeft < 0) return UNSURE;
    const { operator, parts, moves, hasPlainPart } = this.formulas[number];
    if (operator !== ANY) {
      const first = this.holds(view, walker, parts[0], node);
      if (first !== YES) return first;
      const second = this.holds(view, walker, parts[1], node);
      return operator === AND || second === UNSURE ? second : second === YES ? NO : YES;
    }
    if (hasPlainPart && walker.probe(node, number)) return YES;
    for (let i = 0; i < parts.length; i++) {
      const verdict = this.holds(view, walker, parts[i], node);
      if (verdict !== NO) return verdict;
    }
    const { neighbours } = this;
    const first = neighbours.length;
    for (let i = 0; i < moves.length; i++) {
      const { step, to } = moves[i];
      if (!view.addNeighbours(step, FORWARD, node, neighbours, this.visitsLeft)) return UNSURE;
      for (let at = first, end = neighbours.length; at < end; at += 2) {
        const verdict = this.holds(view, walker, to, neighbours.items[at]);
        if (verdict === NO) continue;
        neighbours.length = first;
        return verdict;
      }
      neighbours.length = first;
    }
    return NO;
  }
}
