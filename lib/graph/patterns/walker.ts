// The search over pairs of a node and a state. One end is anchored, and stays as far as it has come. It is either spread
// until it has all that it reaches, or probed from the other end, any number of times.
//
// A probe need not run either end dry. On a walk that matches, the first step that the start's end has yet to take comes
// no later than the last that the goal's end has yet to take, or else the two would have met in between. So there is no
// such walk once no move with work left at the start's end can be followed by one with work left at the goal's.
import type { Indices, Wanted } from '../sets/given-nodes.js';
import { listOf } from '../sets/given-nodes.js';
import type { IndexList } from '../core/index-list.js';
import type { Automaton } from './automaton.js';
import { Lane } from './lane.js';
import type { Layer, LayerPool } from './layers.js';
import { BACKWARD, FORWARD, type Plan, type Side } from './plan.js';
import type { View } from './view.js';

/** The nodes and edges that a favoured lane may read in the first round. The others wait, and then get a quarter. */
const FIRST_ALLOWANCE = 256;
const FIRST_TRIAL_ALLOWANCE = 8;
/** A trial lasts for this many probes, since those of a rule make different moves. */
const PROBES_A_TRIAL = 4;
/** More than any search can spend, and still a small integer to V8. */
const NO_LIMIT = 2 ** 30;

export class Walker {
  /** For each state. */
  readonly layers: Layer[] = [];
  /** For each side, its lane for each move. */
  private readonly lanes: Lane[][];
  /** For each side, the states in which it starts. */
  private readonly firstStates: readonly number[][];
  private view!: View;
  private anchored: Side = FORWARD;
  private takenLayers = 0;
  /** The probes that are still to be trials. It is -1 until the first probe has asked the plan. */
  private trialProbes = 0;

  constructor(
    private readonly automaton: Automaton,
    private readonly plan: Plan,
    private readonly pool: LayerPool,
  ) {
    const sides: Side[] = [FORWARD, BACKWARD];
    this.lanes = sides.map((side) => automaton.moves.map(({ step }) => new Lane(step, side)));
    this.firstStates = [[0], automaton.isAccepting.flatMap((isAccepting, state) => (isAccepting ? [state] : []))];
  }

  /** Anchors one side at some nodes, for matches from a state. The caller must `close` it, even if this throws. */
  open(view: View, side: Side, nodes: Indices, firstState = 0): void {
    const { layers, lanes } = this;
    const { moves, isAccepting } = this.automaton;
    this.view = view;
    this.anchored = side;
    this.firstStates[FORWARD][0] = firstState;
    this.trialProbes = -1;
    for (let state = 0; state < isAccepting.length; state++) layers[state] = this.takeLayer();
    for (let move = 0; move < moves.length; move++) {
      const { from, to } = moves[move];
      lanes[FORWARD][move].connect(layers[from].found[FORWARD], layers[to]);
      lanes[BACKWARD][move].connect(layers[to].found[BACKWARD], layers[from]);
    }
    const states = this.firstStates[side];
    for (let i = 0; i < states.length; i++) this.begin(side, states[i], nodes);
  }

  /** A further layer, for the caller's own use until `close`. */
  takeLayer(): Layer {
    this.takenLayers++;
    return this.pool.take();
  }

  close(): void {
    this.pool.giveBack(this.takenLayers);
    this.takenLayers = 0;
  }

  /** Whether a match joins any of these nodes to the anchor. With `state`, it is a match from that state. */
  probe(nodes: Indices, state = -1): boolean {
    const { layers } = this;
    const side = (1 - this.anchored) as Side;
    const states = this.firstStates[side];
    let isMet = state >= 0 && this.begin(side, state, nodes);
    for (let i = 0; state < 0 && i < states.length && !isMet; i++) isMet = this.begin(side, states[i], nodes);
    isMet ||= this.meet();
    // What a failed probe found leads nowhere, so later ones may stop there. That is not known of one that met, nor if a
    // `where` may change its mind about an edge, as one that reads the clock does.
    const isKept = !isMet && this.view.where === undefined;
    for (let i = 0; i < layers.length; i++) {
      if (isKept) layers[i].kept = layers[i].found[side].length;
      else layers[i].cut(side, layers[i].kept);
    }
    const lanes = this.lanes[side];
    for (let move = 0; move < lanes.length; move++) lanes[move].dropWork();
    return isMet;
  }

  /**
   * The wanted nodes at which matches from the anchor end, until `close`. It is undefined if some lane would have to read
   * more than `mostWork`. What is found first depends on the graph alone.
   */
  spread({ among, limit }: Wanted, mostWork = Infinity): Uint32Array | undefined {
    const side = this.anchored;
    const ends = this.firstStates[1 - side].map((state) => this.layers[state].found[side]);
    if (ends.length === 1 && !among && limit === Infinity) {
      return this.advance(mostWork, mostWork, () => false) ? ends[0].view() : undefined;
    }
    const answer = this.takeLayer();
    const most = Math.min(limit, among?.size ?? Infinity);
    const wanted = answer.found[side];
    const taken = ends.map(() => 0);
    const collect = (): boolean => {
      ends.forEach(({ items, length }: IndexList, i) => {
        for (let at = taken[i]; at < length && wanted.length < most; at++) {
          if (!among || among.has(items[at])) answer.add(items[at], side);
        }
        taken[i] = length;
      });
      return wanted.length === most;
    };
    const first = most === Infinity ? mostWork : Math.min(2 * (most + 1), mostWork);
    return collect() || this.advance(first, mostWork, collect) ? wanted.view() : undefined;
  }

  /** Spreads the anchor until every layer has all its nodes. */
  exhaust(): void {
    this.advance(Infinity, Infinity, () => false);
  }

  /** Runs the anchored side in rounds. It gives true when that runs dry or `isEnough`, and false past `mostWork`. */
  private advance(firstAllowance: number, mostWork: number, isEnough: () => boolean): boolean {
    const side = this.anchored;
    const lanes = this.lanes[side];
    for (let allowance = firstAllowance; ; allowance *= 2) {
      const share = Math.min(allowance, NO_LIMIT);
      for (let hasRun = true; hasRun;) {
        hasRun = false;
        for (let i = 0; i < lanes.length; i++) {
          const lane = lanes[side === FORWARD ? i : lanes.length - 1 - i];
          if (!lane.hasWork || lane.spent >= share) continue;
          lane.run(this.view, share);
          if (isEnough()) return true;
          hasRun = true;
        }
      }
      if (this.waiting(side) === 0) return true;
      if (allowance >= mostWork && allowance !== Infinity) return false;
      if (share === NO_LIMIT) for (const lane of lanes) lane.spent = 0;
    }
  }

  /** Adds nodes to a side in a state, and says whether the other side has one of them there. */
  private begin(side: Side, state: number, nodes: Indices): boolean {
    if (typeof nodes === 'number') {
      if (this.view.blocks(nodes)) return false;
      this.layers[state].add(nodes, side);
      return this.layers[state].has(nodes, (1 - side) as Side);
    }
    const list = listOf(nodes);
    for (let i = 0; i < list.length; i++) if (this.begin(side, state, list[i])) return true;
    return false;
  }

  /** The moves with work left at one side. */
  private waiting(side: Side): number {
    const lanes = this.lanes[side];
    const { bitOf } = this.plan;
    let moves = 0;
    for (let move = 0; move < lanes.length; move++) if (lanes[move].hasWork) moves |= bitOf[move];
    return moves;
  }

  /** Gives the lanes that still matter their turns, and a larger allowance whenever none can go on. */
  private meet(): boolean {
    const { plan, view } = this;
    const [forward, backward] = [this.lanes[FORWARD], this.lanes[BACKWARD]];
    if (this.trialProbes < 0) this.trialProbes = plan.isNextATrial() ? PROBES_A_TRIAL : 0;
    const isTrial = this.trialProbes > 0;
    for (let move = 0; move < forward.length; move++) forward[move].spent = backward[move].spent = 0;
    let allowance = isTrial ? FIRST_TRIAL_ALLOWANCE : FIRST_ALLOWANCE;
    /** The allowance of the lanes that the plan does not favour. */
    let lesser = isTrial ? allowance : 0;
    let isMet = false;
    // The sides take turns. Two turns in a row in which no lane could run end a round.
    search: for (let side: Side = FORWARD, idleTurns = 0; ; side = (1 - side) as Side) {
      const lanes = side === FORWARD ? forward : backward;
      // A lane matters only while the other side has work left on a move that lies beyond it.
      const beyond = side === FORWARD ? plan.after : plan.before;
      const others = this.waiting((1 - side) as Side);
      let isOpen = false;
      idleTurns++;
      for (let i = 0; i < lanes.length; i++) {
        const move = side === FORWARD ? i : lanes.length - 1 - i;
        const lane = lanes[move];
        if ((beyond[move] & others) === 0 || !lane.hasWork) continue;
        const share = plan.favours(move, side) ? allowance : lesser;
        isOpen = true;
        if (lane.spent >= share) continue;
        idleTurns = 0;
        isMet = lane.run(view, share);
        if (isMet) break search;
      }
      if (!isOpen) break;
      if (idleTurns < 2) continue;
      if (allowance === NO_LIMIT) for (const lane of [...forward, ...backward]) lane.spent = 0;
      allowance = Math.min(2 * allowance, NO_LIMIT);
      lesser = isTrial ? allowance : allowance >>> 2;
    }
    if (isTrial) this.report(allowance);
    return isMet;
  }

  /** A lane that has not finished, or may get more work, is taken to need twice the last allowance more. */
  private report(allowance: number): void {
    const { plan } = this;
    const [forwardLeft, backwardLeft] = [this.waiting(FORWARD), this.waiting(BACKWARD)];
    this.trialProbes--;
    this.lanes[FORWARD].forEach(({ spent: forward }, move) => {
      const backward = this.lanes[BACKWARD][move].spent;
      if (forward + backward === 0) return;
      const more = (left: number): number => (left === 0 ? 0 : 2 * allowance);
      plan.learn(
        move,
        forward + more(plan.before[move] & forwardLeft),
        backward + more(plan.after[move] & backwardLeft),
      );
    });
  }
}
