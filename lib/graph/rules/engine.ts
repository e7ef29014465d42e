// The questions of a rule, by index. It picks for each the method that visits least.
import type { Components } from '../core/components.js';
import { IndexList } from '../core/index-list.js';
import type { NodeSpace } from '../labels/node-space.js';
import { automatonOf, componentsOf } from '../patterns/automaton.js';
import { compile } from '../patterns/compile.js';
import { type Engine, PatternEngine } from '../patterns/engine.js';
import { SEARCHING } from '../patterns/layers.js';
import { BACKWARD, FORWARD, type Side } from '../patterns/plan.js';
import type { Definition, Scope } from '../patterns/resolve.js';
import type { View } from '../patterns/view.js';
import type { Walker } from '../patterns/walker.js';
import { ALL, type Indices, listOf, narrow, type Wanted } from '../sets/given-nodes.js';
import { IndexSet } from '../sets/index-set.js';
import { grantedGoals } from './all-goals.js';
import { grantedStarts } from './all-starts.js';
import { Circuit } from './circuit.js';
import { type Formula, formulasOf, isPlain } from './formulas.js';
import { GoalSets } from './goal-sets.js';
import { NO, QuickCheck, UNSURE, YES } from './quick-check.js';

/** Up to this many candidates are checked one by one. More are found all together. */
const MOST_CHECKED = 4096;

/** Several goals are one subject under several names, so to avoid one of them is to avoid the subject. */
export function isAvoided({ barrier }: View, goals: Indices): boolean {
  if (barrier?.avoided === undefined) return false;
  for (const goal of listOf(goals)) if (barrier.blocks(goal)) return true;
  return false;
}

export class RuleEngine implements Engine {
  readonly formulas: readonly Formula[];
  /** The plain parts, which are the whole rule if it has no gate. */
  readonly plain: PatternEngine;
  /** The rule with each gate as its first side, whose pairs are the candidates. Undefined if it has no gate. */
  private readonly relaxed: PatternEngine | undefined;
  private readonly quick: QuickCheck;
  private order: Components | undefined;

  constructor(definition: Definition, scope: Scope, space: NodeSpace) {
    const { formulas, plain } = formulasOf(compile(definition, scope));
    this.formulas = formulas;
    this.plain = new PatternEngine(plain, space);
    this.relaxed = isPlain(formulas[0])
      ? undefined
      : new PatternEngine(automatonOf(compile(definition, scope, true)), space);
    this.quick = new QuickCheck(formulas);
  }

  has(view: View, starts: Indices, goals: Indices): boolean {
    if (isAvoided(view, goals)) return false;
    if (this.relaxed === undefined) return this.plain.has(view, starts, goals);
    if (starts instanceof IndexSet && starts.size > MOST_CHECKED) {
      return this.reached(view, BACKWARD, goals, { among: starts, limit: 1 }).length > 0;
    }
    return this.plain.anchored(view, BACKWARD, goals, (walker) => {
      const verdict = typeof starts === 'number' ? this.quick.check(view, walker, starts) : UNSURE;
      return verdict === UNSURE ? this.checkStarts(view, walker, listOf(starts), 1).length > 0 : verdict === YES;
    });
  }

  reached(view: View, side: Side, nodes: Indices, wanted: Wanted): Uint32Array {
    const { relaxed } = this;
    const { among, limit } = wanted;
    if (side === BACKWARD && isAvoided(view, nodes)) return new Uint32Array(0);
    if (relaxed === undefined) return this.plain.reached(view, side, nodes, wanted);
    if (side === BACKWARD && among && among.size <= MOST_CHECKED)
      return this.check(view, side, nodes, among.toArray(), limit);
    // Most candidates tend to pass, so a few more than are wanted mostly do.
    for (let count = limit + (limit >>> 2) + 4; count <= MOST_CHECKED; count *= 4) {
      const candidates = relaxed.reached(view, side, nodes, { among, limit: count }).slice();
      const found = this.check(view, side, nodes, candidates, limit);
      if (found.length === limit || candidates.length < count) return found;
    }
    if (side === FORWARD) return this.goals(view, nodes, among).subarray(0, limit);
    const order = (this.order ??= componentsOf(
      this.formulas.map(({ parts, moves }) => [...parts, ...moves.map(({ to }) => to)]),
    ));
    return narrow(
      this.plain.anchored(view, side, nodes, (walker) => grantedStarts(this.formulas, order, view, walker)),
      wanted,
    );
  }

  /** The rule unfolded from some starts, and settled for the goal at which the walker is anchored. */
  settled(view: View, walker: Walker, starts: Iterable<number>): Circuit {
    const circuit = new Circuit(this.formulas, view, starts, false);
    const { nodes, states, size } = circuit.items;
    for (let item = 0; item < size; item++) {
      if (circuit.formulaOf(item).hasPlainPart && walker.probe(nodes.items[item], states.items[item]))
        circuit.set(item, 1);
    }
    circuit.settle();
    return circuit;
  }

  /** Up to `limit` of the candidates for the end opposite to `nodes`. */
  private check(view: View, side: Side, nodes: Indices, candidates: Uint32Array, limit: number): Uint32Array {
    if (side === FORWARD)
      return this.goals(view, nodes, IndexSet.of(candidates, view.graph.space.indexLimit)).subarray(0, limit);
    return this.plain.anchored(view, side, nodes, (walker) => this.checkStarts(view, walker, candidates, limit));
  }

  private goals(view: View, starts: Indices, among: IndexSet | undefined): Uint32Array {
    const goals = new GoalSets(this.formulas, this.plain, view).atAny(0, listOf(starts), among);
    if (goals) return goals.toArray();
    const candidates = (this.relaxed as PatternEngine).reached(view, FORWARD, starts, { ...ALL, among }).slice();
    return grantedGoals(this.formulas, view, listOf(starts), candidates);
  }

  private checkStarts(view: View, walker: Walker, starts: ArrayLike<number>, limit: number): Uint32Array {
    const [found, unsure] = [new IndexList(SEARCHING), new IndexList(SEARCHING)];
    for (let i = 0; i < starts.length && found.length < limit; i++) {
      const verdict = this.quick.check(view, walker, starts[i]);
      if (verdict !== NO) (verdict === YES ? found : unsure).push(starts[i]);
    }
    if (unsure.length === 0 || found.length === limit) return found.view();
    const circuit = this.settled(view, walker, unsure.view());
    for (let item = 0; item < circuit.startCount && found.length < limit; item++) {
      if (circuit.values[item] !== 0) found.push(circuit.nodeOf(item));
    }
    return found.view();
  }
}
