// States without gates, in the form that searches take. It is immutable plain data.
import { buildAdjacency } from '../core/adjacency.js';
import { type Components, findComponents } from '../core/components.js';
import type { State } from './compile.js';
import type { Step } from './steps.js';

export interface Move {
  readonly from: number;
  readonly to: number;
  readonly step: Step;
}

export interface Automaton {
  /** For each state. A pattern starts in the first. */
  readonly isAccepting: readonly boolean[];
  /** A move comes before those that can follow it, unless it can follow them too. */
  readonly moves: readonly Move[];
}

/** The strong components of a small graph, given as each vertex's successors. */
export function componentsOf(successors: readonly (readonly number[])[]): Components {
  const sources = successors.flatMap((list, vertex) => list.map(() => vertex));
  return findComponents(buildAdjacency(successors.length, sources, successors.flat()));
}

export function automatonOf(states: readonly State[]): Automaton {
  const { componentOf } = componentsOf(states.map(({ moves }) => moves.map(({ to }) => to)));
  const moves = states.flatMap((state, from) => state.moves.map(({ step, to }) => ({ from, to, step })));
  moves.sort((a, b) => componentOf[b.from] - componentOf[a.from] || componentOf[b.to] - componentOf[a.to]);
  return { isAccepting: states.map(({ isAccepting }) => isAccepting), moves };
}
