// The questions of a pattern, by index.
import { IndexList } from '../core/index-list.js';
import type { NodeSpace } from '../labels/node-space.js';
import type { Indices, Wanted } from '../sets/given-nodes.js';
import { countOf } from '../sets/given-nodes.js';
import { IndexSet } from '../sets/index-set.js';
import type { Automaton } from './automaton.js';
import { type LayerPool, layerPoolOf, SEARCHING } from './layers.js';
import { BACKWARD, FORWARD, Plan, type Side } from './plan.js';
import type { View } from './view.js';
import { Walker } from './walker.js';

/** What a pattern and a rule both answer. */
export interface Engine {
  has(view: View, starts: Indices, goals: Indices): boolean;
  /**
   * The wanted nodes at the other end of the matches that have one of `nodes` at this side, in no order. They are good
   * only until the next question, and may be reordered.
   */
  reached(view: View, side: Side, nodes: Indices, wanted: Wanted): Uint32Array;
}

/** More candidates than this are first looked for from the other end, which may have far less to read. */
const FEW_CANDIDATES = 32;
/** Reading this many edges costs a small part of what probing one candidate does. */
const EDGES_A_CANDIDATE = 2;

export class PatternEngine implements Engine {
  private readonly plan: Plan;
  private readonly pool: LayerPool;
  /** A question that is asked from inside another needs a walker of its own. */
  private readonly idle: Walker[] = [];

  constructor(
    readonly automaton: Automaton,
    space: NodeSpace,
  ) {
    this.plan = new Plan(automaton);
    this.pool = layerPoolOf(space);
  }

  has(view: View, starts: Indices, goals: Indices): boolean {
    if (typeof starts !== 'number' || typeof goals !== 'number') {
      const [side, nodes, among] =
        countOf(goals) > countOf(starts) ? ([FORWARD, starts, goals] as const) : ([BACKWARD, goals, starts] as const);
      if (among instanceof IndexSet && among.size > FEW_CANDIDATES) return this.hasAny(view, side, nodes, among);
    }
    const walker = this.borrow();
    try {
      walker.open(view, BACKWARD, goals);
      return walker.probe(starts);
    } finally {
      this.giveBack(walker);
    }
  }

  /** With `state`, the matches are those from that state. */
  reached(view: View, side: Side, nodes: Indices, wanted: Wanted, state = 0): Uint32Array {
    const search = (walker: Walker): Uint32Array => {
      const { among, limit } = wanted;
      if (!among) return walker.spread(wanted) as Uint32Array;
      const spread = among.size > FEW_CANDIDATES && walker.spread(wanted, EDGES_A_CANDIDATE * among.size);
      if (spread) return spread;
      const found = new IndexList(SEARCHING);
      const candidates = among.toArray();
      for (let i = 0; i < candidates.length && found.length < limit; i++)
        if (walker.probe(candidates[i])) found.push(candidates[i]);
      return found.view();
    };
    return this.anchored(view, side, nodes, search, state);
  }

  /** Lends `use` a walker that is anchored at some nodes. */
  anchored<Result>(view: View, side: Side, nodes: Indices, use: (walker: Walker) => Result, state = 0): Result {
    const walker = this.borrow();
    try {
      walker.open(view, side, nodes, state);
      return use(walker);
    } finally {
      this.giveBack(walker);
    }
  }

  private hasAny(view: View, side: Side, nodes: Indices, among: IndexSet): boolean {
    return this.anchored(view, side, nodes, (walker) => {
      const found = walker.spread({ among, limit: 1 }, among.size);
      return found ? found.length > 0 : walker.probe(among);
    });
  }

  private borrow(): Walker {
    return this.idle.pop() ?? new Walker(this.automaton, this.plan, this.pool);
  }

  private giveBack(walker: Walker): void {
    walker.close();
    this.idle.push(walker);
  }
}
