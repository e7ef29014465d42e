// A rule as formulas, each of which holds at a node or not, once the goal is given.
//
// Most of a rule is plain reachability, which is left to the patterns' search. In `(viewer/member | parent/view) but not
// blocked`, `viewer/member` and `blocked` are plain. Only `parent` leads to another gate, and is followed edge by edge.
import { type Automaton, automatonOf } from '../patterns/automaton.js';
import type { State, StateGate } from '../patterns/compile.js';
import type { Syntax } from '../patterns/syntax.js';

export const ANY = 0;
export const AND = 1;
export const BUT_NOT = 2;

/** One for each state, with the state's number, and then one for each gate. */
export interface Formula {
  readonly operator: typeof ANY | typeof AND | typeof BUT_NOT;
  /** Formulas at the same node: a state's gates, or a gate's two sides. */
  readonly parts: readonly number[];
  /** The moves to states that have a gate ahead. */
  readonly moves: State['moves'];
  /** Whether the plain automaton can match from the state with this number. */
  readonly hasPlainPart: boolean;
  readonly state: State | undefined;
  readonly gate: StateGate | undefined;
}

export interface Formulas {
  readonly formulas: readonly Formula[];
  /** The states, without their gates and without the moves towards one. */
  readonly plain: Automaton;
}

export function isPlain({ parts, moves }: Formula): boolean {
  return parts.length + moves.length === 0;
}

function statesBeforeGates(states: readonly State[]): Set<number> {
  const sourcesOf = states.map((): number[] => []);
  states.forEach(({ moves }, from) => moves.forEach(({ to }) => sourcesOf[to].push(from)));
  const found = new Set(states.flatMap(({ gates }, state) => (gates.length > 0 ? [state] : [])));
  for (const state of found) for (const source of sourcesOf[state]) found.add(source);
  return found;
}

export function formulasOf(states: readonly State[]): Formulas {
  const beforeGates = statesBeforeGates(states);
  const plainStates = states.map((state) => ({
    ...state,
    moves: state.moves.filter(({ to }) => !beforeGates.has(to)),
  }));
  const gates: Formula[] = [];
  const numberOfGate = new Map<Syntax, number>();
  const numberOf = (gate: StateGate): number => {
    if (!numberOfGate.has(gate.syntax)) {
      numberOfGate.set(gate.syntax, states.length + gates.length);
      const operator = gate.syntax.type === 'and' ? AND : BUT_NOT;
      gates.push({ operator, parts: gate.sides, moves: [], hasPlainPart: false, state: undefined, gate });
    }
    return numberOfGate.get(gate.syntax) as number;
  };
  const formulas = states.map((state, number): Formula => ({
    operator: ANY,
    parts: state.gates.map(numberOf),
    moves: state.moves.filter(({ to }) => beforeGates.has(to)),
    hasPlainPart: state.isAccepting || plainStates[number].moves.length > 0,
    state,
    gate: undefined,
  }));
  return { formulas: [...formulas, ...gates], plain: automatonOf(plainStates) };
}
