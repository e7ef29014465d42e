// The goals for which a rule holds at a start, by the algebra of sets. Like a quick check, it follows the rule's
// definition, and gives up after a few levels. Each side of a gate is searched only for what the other side left.
import { filtered } from '../../support/typed-lists.js';
import { IndexList } from '../core/index-list.js';
import type { PatternEngine } from '../patterns/engine.js';
import { SEARCHING } from '../patterns/layers.js';
import { FORWARD } from '../patterns/plan.js';
import type { View } from '../patterns/view.js';
import { IndexSet } from '../sets/index-set.js';
import { AND, ANY, type Formula } from './formulas.js';

/** Each visit may search as much of the graph as the whole answer is worth, so they are few. */
const MOST_VISITS = 64;

export class GoalSets {
  private visitsLeft = MOST_VISITS;
  private readonly limit: number;

  constructor(
    private readonly formulas: readonly Formula[],
    private readonly plain: PatternEngine,
    private readonly view: View,
  ) {
    this.limit = view.graph.space.indexLimit;
  }

  /** Those of `among`, or else all, for which a formula holds at any of the nodes. Undefined if it gave up. */
  atAny(number: number, nodes: Iterable<number>, among: IndexSet | undefined): IndexSet | undefined {
    let goals = IndexSet.of([], this.limit);
    for (const node of nodes) {
      const more = this.view.blocks(node) ? goals : this.at(number, node, among);
      if (!more) return undefined;
      goals = goals.union(more, this.limit);
    }
    return goals;
  }

  private at(number: number, node: number, among: IndexSet | undefined): IndexSet | undefined {
    if (--this.visitsLeft < 0) return undefined;
    const { view, limit } = this;
    const { operator, parts, moves, hasPlainPart } = this.formulas[number];
    if (operator !== ANY) {
      const first = this.at(parts[0], node, among);
      if (!first || first.size === 0) return first;
      const second = this.at(parts[1], node, first);
      return operator === AND ? second : second && first.difference(second);
    }
    const found = hasPlainPart ? this.plain.reached(view, FORWARD, node, { among, limit: Infinity }, number) : [];
    let goals: IndexSet | undefined = IndexSet.of(found, limit);
    const join = (more: IndexSet | undefined): IndexSet | undefined => more && goals?.union(more, limit);
    for (const part of parts) goals &&= join(this.at(part, node, among));
    for (const { step, to } of moves) {
      const neighbours = new IndexList(SEARCHING);
      if (!goals || !view.addNeighbours(step, FORWARD, node, neighbours, MOST_VISITS)) return undefined;
      goals = join(
        this.atAny(
          to,
          filtered(neighbours.view(), (_, at) => at % 2 === 0),
          among,
        ),
      );
    }
    return goals;
  }
}
