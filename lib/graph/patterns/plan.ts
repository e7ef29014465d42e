// Where the two ends of a pattern should meet.
//
// Each move can be searched from the start or from the goal. In `member*/viewer/parent*`, a user has few groups and a
// document has few folders, but a group has many members and a folder many documents. So `member` is cheap from the
// start, and `parent` from the goal. That depends on the data and on the questions, so it is learnt: now and then a search
// gives both ends of every move the same allowance, and notes which finished with less. The others give the cheaper end
// a head start. A wrong lesson costs a constant factor, and never changes an answer.
import type { Automaton } from './automaton.js';

/** The end that searches from the start, and the one that searches from the goal. */
export const FORWARD = 0;
export const BACKWARD = 1;
export type Side = typeof FORWARD | typeof BACKWARD;

/** Moves share a bit if there are more of them, which at worst makes a search go on longer than it had to. */
const MASK_BITS = 30;
/** So many first searches are trials, and after them one in so many. */
const FIRST_TRIALS = 12;
const TRIAL_INTERVAL = 256;
/** The weight that earlier trials keep at each new one. */
const MEMORY = 0.8;

export class Plan {
  /** Each move's bit in a set of moves. */
  readonly bitOf: number[];
  /** For each move, itself and those that can come after it in a match; and itself and those that can come before. */
  readonly after: number[];
  readonly before: number[];
  /** For each move: above 0 if it is cheaper from the start, and below 0 if from the goal. */
  private readonly lean: Float64Array;
  private searches = 0;

  constructor({ moves, isAccepting }: Automaton) {
    this.bitOf = moves.map((_, move) => 1 << Math.floor((move * MASK_BITS) / Math.max(moves.length, MASK_BITS)));
    this.lean = new Float64Array(moves.length);
    const [ahead, behind] = [0, 1].map(() => new Int32Array(isAccepting.length));
    for (let isSettled = false; !isSettled;) {
      isSettled = true;
      const widen = (masks: Int32Array, state: number, mask: number): void => {
        isSettled &&= (mask & ~masks[state]) === 0;
        masks[state] |= mask;
      };
      const follow = (move: number): void => {
        const { from, to } = moves[move];
        widen(ahead, from, this.bitOf[move] | ahead[to]);
        widen(behind, to, this.bitOf[move] | behind[from]);
      };
      for (let move = 0; move < moves.length; move++) follow(move);
      for (let move = moves.length - 1; move >= 0; move--) follow(move);
    }
    this.after = moves.map(({ to }, move) => this.bitOf[move] | ahead[to]);
    this.before = moves.map(({ from }, move) => this.bitOf[move] | behind[from]);
  }

  /** Counts a search, and says whether it is to be a trial. */
  isNextATrial(): boolean {
    this.searches = this.searches === FIRST_TRIALS + TRIAL_INTERVAL ? FIRST_TRIALS + 1 : this.searches + 1;
    return this.searches <= FIRST_TRIALS + 1;
  }

  favours(move: number, side: Side): boolean {
    return side === FORWARD ? this.lean[move] >= 0 : this.lean[move] <= 0;
  }

  /** Takes the work that a trial found a move to need from each end. */
  learn(move: number, forwardWork: number, backwardWork: number): void {
    this.lean[move] = MEMORY * this.lean[move] + Math.log((backwardWork + 1) / (forwardWork + 1));
  }
}
