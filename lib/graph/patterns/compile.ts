// From a syntax tree to states, which stand for what is still to be matched.
//
// `member*/viewer` has two. In the first, a member edge leads to the same state, and a viewer edge to the second, which
// accepts. A rule's name always comes last, so it is only a jump to that rule's first state, and a recursive rule such as
// `viewer | parent/view` gives the very states of `parent*/viewer`. What `and` and `but not` join become gates.
import { formatCount } from '../../support/text.js';
import { checkRoomToKeep } from '../labels/heap-room.js';
import type { Definition, Scope } from './resolve.js';
import { rangesOf, type Step, stepOf } from './steps.js';
import { errorAt, type Gate, type Syntax } from './syntax.js';

/**
 * The most names and operators, with bounds written out, and the most moves: many optional steps in a row give each state
 * a move to every later one. Rules are counted all together.
 */
const PATTERN_LIMITS = { parts: 5000, moves: 20_000 };
const RULES_LIMITS = { parts: 20_000, moves: 100_000 };
/** A state or a move on the heap, with what a search keeps for it. */
const BYTES_A_MOVE = 2000;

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
  move?: { definition: Definition; isBackwards: boolean; ranges: number[]; to: number };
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
  draftAll(roots: readonly Definition[]): number {
    const [first] = roots.map((root) => this.jumpTo(root));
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
    const { parts: most } = definition.rule === undefined ? PATTERN_LIMITS : RULES_LIMITS;
    if (++this.parts > most) {
      const problem = `With bounds written out, the limit of ${formatCount(most)} parts is passed.`;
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
          move: { definition, isBackwards, ranges: rangesOf(kinds, syntax.type === 'other'), to: next },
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

/** Numbers the states. Drafts with the same closure are one state. */
class Closures {
  readonly list: number[][] = [];
  private readonly stateOfDraft = new Map<number, number>();
  private readonly stateOfClosure = new Map<string, number>();
  private size = 0;

  constructor(
    private readonly drafts: readonly Draft[],
    private readonly mostMoves: number,
  ) {}

  /** An error names `definition`. */
  stateOf(draft: number, definition: Definition): number {
    const { stateOfDraft, stateOfClosure } = this;
    if (stateOfDraft.has(draft)) return stateOfDraft.get(draft) as number;
    const closure = closureOf(this.drafts, draft);
    const key = closure.join();
    if (!stateOfClosure.has(key)) {
      stateOfClosure.set(key, this.list.push(closure) - 1);
      if ((this.size += closure.length) > this.mostMoves) {
        const problem = `The limit of ${formatCount(this.mostMoves)} moves between states is passed.`;
        throw errorAt(definition, 0, problem, 'BITWALK_LIMIT');
      }
    }
    stateOfDraft.set(draft, stateOfClosure.get(key) as number);
    return stateOfClosure.get(key) as number;
  }
}

/** Refuses rules that are past the limits, and numbers their kinds. Each can then be compiled when it is first asked. */
export function checkSizeOfRules(scope: Scope): void {
  for (const isRelaxed of [false, true]) {
    const drafter = new Drafter(scope, isRelaxed);
    drafter.draftAll([...scope.rules.values()]);
    const closures = new Closures(drafter.drafts, RULES_LIMITS.moves);
    for (const { move, gate } of drafter.drafts) {
      if (move) closures.stateOf(move.to, move.definition);
      gate?.sides.forEach((side) => closures.stateOf(side, gate.definition));
    }
  }
}

/** The states of a pattern or a rule. Matching starts in the first. */
export function compile(definition: Definition, scope: Scope, isRelaxed = false): State[] {
  const drafter = new Drafter(scope, isRelaxed);
  const { drafts } = drafter;
  const closures = new Closures(drafts, definition.rule === undefined ? PATTERN_LIMITS.moves : Infinity);
  const stateOf = (draft: number): number => closures.stateOf(draft, definition);
  stateOf(drafter.draftAll([definition]));
  const states: State[] = [];
  for (const closure of closures.list) {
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
    checkRoomToKeep(BYTES_A_MOVE * (1 + rangesTo.size + gates.length), 'Compiling the pattern');
    states.push({ isAccepting: closure[0] === END, moves, gates });
  }
  return states;
}
