// From a syntax tree to states, which stand for what is still to be matched.
//
// `member*/viewer` has two. In the first, a member edge leads to the same state, and a viewer edge to the second, which
// accepts. A rule's name always comes last, so it is only a jump to that rule's first state, and a recursive rule such as
// `viewer | parent/view` gives the very states of `parent*/viewer`. What `and` and `but not` join become gates.
import { formatCount } from '../../support/text.js';
import type { Definition, Scope } from './resolve.js';
import { rangesOf, type Step, stepOf } from './steps.js';
import { errorAt, type Gate, type Syntax } from './syntax.js';

/** With its bounds written out and the rules that it names put in, a pattern has at most this many names and operators. */
const MOST_PARTS = 5000;
/** Many optional steps in a row give each state a move to every later one. */
const MOST_MOVES = 20_000;

export interface StateGate {
  readonly definition: Definition;
  readonly syntax: Gate;
  /** The states of its two sides. */
  readonly sides: readonly number[];
}

/** A walk matches from a state if it ends there and that accepts, or takes one of its moves, or passes one of its gates. */
export interface State {
  readonly isAccepting: boolean;
  readonly moves: readonly { readonly step: Step; readonly to: number }[];
  readonly gates: readonly StateGate[];
}

/** A state as the syntax gives it, which may also lead to others without a step. */
interface Draft {
  jumps: number[];
  move?: { isBackwards: boolean; ranges: number[]; to: number };
  gate?: StateGate;
}

/** The draft in which every match ends. */
const END = 0;

class Drafter {
  readonly drafts: Draft[] = [{ jumps: [] }];
  private readonly firstOf = new Map<Definition, number>();
  private parts = 0;
  /** The outermost repetition that is being written out, which an error points at. */
  private repetition: Syntax | undefined;

  /** With `isRelaxed`, a gate is its first side alone, so the states match all that the rule does, and perhaps more. */
  constructor(
    private readonly scope: Scope,
    private readonly isRelaxed: boolean,
  ) {}

  /** Gives the first draft. Rules wait their turn in the Map, so that a long chain of them takes no stack. */
  draftAll(root: Definition): number {
    const first = this.jumpTo(root);
    for (const [definition, draft] of this.firstOf) {
      this.drafts[draft].jumps.push(this.draft(definition, definition.syntax, false, END));
    }
    return first;
  }

  private add(draft: Draft): number {
    return this.drafts.push(draft) - 1;
  }

  private jumpTo(definition: Definition): number {
    if (!this.firstOf.has(definition)) this.firstOf.set(definition, this.add({ jumps: [] }));
    return this.firstOf.get(definition) as number;
  }

  /** The draft that matches `syntax`, and then goes on as `next` does. */
  private draft(definition: Definition, syntax: Syntax, isBackwards: boolean, next: number): number {
    if (++this.parts > MOST_PARTS) {
      const problem = `Written out in full, it passes the limit of ${formatCount(MOST_PARTS)} parts.`;
      throw errorAt(definition, (this.repetition ?? syntax).start, problem, 'BITWALK_LIMIT');
    }
    const before = (after: number, part: Syntax): number => this.draft(definition, part, isBackwards, after);
    switch (syntax.type) {
      case 'name':
      case 'other': {
        const rule = syntax.type === 'name' && this.scope.rules.get(syntax.name);
        if (rule) return this.jumpTo(rule);
        const kinds = (syntax.type === 'name' ? [syntax] : syntax.parts).map((name) => this.scope.numberOf(name));
        return this.add({
          jumps: [],
          move: { isBackwards, ranges: rangesOf(kinds, syntax.type === 'other'), to: next },
        });
      }
      case 'either':
        return this.add({ jumps: syntax.parts.map((part) => before(next, part)) });
      case 'sequence':
        return isBackwards ? syntax.parts.reduce(before, next) : syntax.parts.reduceRight(before, next);
      case 'backwards':
        return this.draft(definition, syntax.parts[0], !isBackwards, next);
      case 'repeat': {
        this.repetition ??= syntax;
        const first = this.repeat(syntax, (after) => before(after, syntax.parts[0]), next);
        if (this.repetition === syntax) this.repetition = undefined;
        return first;
      }
      default:
        if (this.isRelaxed) return before(next, syntax.parts[0]);
        return this.add({
          jumps: [],
          gate: { definition, syntax, sides: syntax.parts.map((part) => before(next, part)) },
        });
    }
  }

  private repeat(
    { least, most }: { least: number; most: number },
    once: (after: number) => number,
    next: number,
  ): number {
    let [first, copies] = [next, least];
    if (most === Infinity) {
      const loop = this.add({ jumps: [next] });
      const body = once(loop);
      this.drafts[loop].jumps.push(body);
      [first, copies] = least === 0 ? [loop, 0] : [body, least - 1];
    } else for (let left = most - least; left > 0; left--) first = this.add({ jumps: [once(first), next] });
    for (; copies > 0; copies--) first = once(first);
    return first;
  }
}

/** The drafts that do something, among those that jumps lead to. */
function closureOf(drafts: readonly Draft[], first: number): number[] {
  const found = new Set([first]);
  for (const draft of found) for (const next of drafts[draft].jumps) found.add(next);
  return [...found].filter((draft) => draft === END || drafts[draft].move || drafts[draft].gate).sort((a, b) => a - b);
}

/** The states of a pattern or a rule. Matching starts in the first. */
export function compile(definition: Definition, scope: Scope, isRelaxed = false): State[] {
  const drafter = new Drafter(scope, isRelaxed);
  const { drafts } = drafter;
  const closures: number[][] = [];
  const stateOfDraft = new Map<number, number>();
  const stateOfClosure = new Map<string, number>();
  let size = 0;
  const stateOf = (draft: number): number => {
    if (stateOfDraft.has(draft)) return stateOfDraft.get(draft) as number;
    const closure = closureOf(drafts, draft);
    const key = closure.join();
    if (!stateOfClosure.has(key)) {
      stateOfClosure.set(key, closures.push(closure) - 1);
      size += closure.length;
    }
    if (size > MOST_MOVES) {
      throw errorAt(definition, 0, `Its states pass the limit of ${formatCount(MOST_MOVES)} moves.`, 'BITWALK_LIMIT');
    }
    stateOfDraft.set(draft, stateOfClosure.get(key) as number);
    return stateOfClosure.get(key) as number;
  };

  stateOf(drafter.draftAll(definition));
  const states: State[] = [];
  for (const closure of closures) {
    // Moves that differ only in their kinds become one, keyed by where they lead and in which direction.
    const rangesTo = new Map<number, number[][]>();
    const gates: StateGate[] = [];
    for (const { move, gate } of closure.map((draft) => drafts[draft])) {
      if (gate) gates.push({ ...gate, sides: gate.sides.map(stateOf) });
      if (!move || move.ranges.length === 0) continue;
      const key = 2 * stateOf(move.to) + Number(move.isBackwards);
      if (rangesTo.get(key)?.push(move.ranges) === undefined) rangesTo.set(key, [move.ranges]);
    }
    const moves = Array.from(rangesTo, ([key, ranges]) => ({
      step: stepOf(key % 2 === 1, ranges.flat()),
      to: key >>> 1,
    }));
    states.push({ isAccepting: closure[0] === END, moves, gates });
  }
  return states;
}
