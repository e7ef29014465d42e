// One way to widen the doubt round a gap, a step at a time. detours.ts explains the gap and its rims.
import type { Searchable } from '../search/searchable.js';
import { AS_SOURCE, AS_TARGET } from './doubts.js';
import { Fringe } from './fringe.js';

/** After a search that found no detour, a chain falls in doubt by an edge for this much of that search's work. */
const WORK_A_CHAIN_EDGE = 16;
/** The most nodes side by side in what counts as a chain. */
const WIDEST_CHAIN = 3;

/** Each node at one rim takes a search for each at the other, so a narrow rim is worth many edges. */
const EDGES_A_RIM_NODE = 64;
/** A node in doubt slows later questions, so a way that doubts many gets fewer turns. */
const WORK_A_DOUBT = 256;

/** Says whether one node reaches another without the gap. False may also mean "not nearby". */
export interface DetourTest {
  hasDetour(from: number, to: number): boolean;
  /** What the last question cost. */
  readonly work: number;
}

/** One side of the gap. The `ends` of its fringe have detours to all the ends of the other's. */
class Side {
  /** The position in the fringe of the first node that has not been tried. */
  next = 0;
  readonly doubted: number[] = [];

  constructor(
    readonly fringe: Fringe,
    readonly role: number,
  ) {}

  get untried(): number {
    return this.fringe.count - this.next;
  }

  /** How large this side would be, with that node in doubt too. */
  costPast(node: number): number {
    const { fringe } = this;
    const edges = fringe.workPast(node);
    return edges + EDGES_A_RIM_NODE * (this.untried + fringe.ends.length + edges - fringe.work);
  }

  start(node: number): void {
    this.fringe.clear().add(node);
    this.next = this.doubted.length = 0;
  }
}

/** One way to widen the doubt: on one side alone, or on whichever is smaller. */
export class Widening {
  private readonly before: Side;
  private readonly after: Side;
  private searchWork = 0;
  /** The side whose next node is being tried, and the ends of the other side that it has detours to so far. */
  private trying: Side | undefined;
  private endsJoined = 0;
  /** The node that is the gap, or -1. */
  private gone = -1;
  /** A node that is to fall in doubt at the next step. Its edges count as work at once, so a hub waits for its turn. */
  private falling: [side: Side, node: number] | undefined;

  constructor(
    graph: Searchable,
    private readonly test: DetourTest,
    private readonly only: number | undefined,
  ) {
    this.before = new Side(new Fringe(graph, graph.inEdges()), AS_SOURCE);
    this.after = new Side(new Fringe(graph, graph.outEdges()), AS_TARGET);
  }

  /** The work so far. */
  get work(): number {
    return this.searchWork + this.before.fringe.work + this.after.fringe.work;
  }

  get nextWork(): number {
    const { falling } = this;
    return this.work + (falling ? falling[0].fringe.workPast(falling[1]) - falling[0].fringe.work : 0);
  }

  /** The way that has least of this goes next. */
  get burden(): number {
    return this.nextWork + WORK_A_DOUBT * (this.before.doubted.length + this.after.doubted.length);
  }

  get isDone(): boolean {
    const { before, after } = this;
    if (this.falling) return false;
    if (before.untried + after.untried === 0) return true;
    return before.untried + before.fringe.ends.length === 0 || after.untried + after.fringe.ends.length === 0;
  }

  start(source: number, target: number): void {
    this.before.start(source);
    this.after.start(target);
    this.searchWork = this.endsJoined = 0;
    this.trying = undefined;
    this.gone = source === target ? source : -1;
    this.falling = undefined;
  }

  forEachDoubted(visit: (node: number, role: number) => void): void {
    for (const { doubted, role } of [this.before, this.after]) for (const node of doubted) visit(node, role);
  }

  /** Passes the node that is falling, or else tries one pair of nodes. */
  step(): void {
    const { before, after, falling } = this;
    this.falling = undefined;
    if (falling) return this.pass(...falling);
    const isBefore =
      after.untried === 0 || (before.untried > 0 && before.fringe.ends.length <= after.fringe.ends.length);
    const side = (this.trying ??= isBefore ? before : after);
    const other = side === before ? after : before;
    const node = side.fringe.nodes[side.next];
    const { ends } = other.fringe;
    if (this.endsJoined < ends.length) {
      const end = ends[this.endsJoined];
      if (side === before ? this.hasDetour(node, end) : this.hasDetour(end, node)) this.endsJoined++;
      else if (this.fallsFirst(side, node, other, end)) this.falling = [side, this.endTry(side)];
      else this.falling = [other, ends.splice(this.endsJoined, 1)[0]];
    }
    if (this.trying && !this.falling && this.endsJoined === ends.length) side.fringe.ends.push(this.endTry(side));
  }

  private endTry(side: Side): number {
    this.trying = undefined;
    this.endsJoined = 0;
    return side.fringe.nodes[side.next++];
  }

  private fallsFirst(side: Side, node: number, other: Side, end: number): boolean {
    if (node === this.gone || end === this.gone) return node === this.gone;
    return this.only ? this.only === side.role : side.costPast(node) <= other.costPast(end);
  }

  private hasDetour(from: number, to: number): boolean {
    const answer = this.test.hasDetour(from, to);
    this.searchWork += this.test.work;
    return answer;
  }

  private pass(side: Side, node: number): void {
    const { fringe, doubted } = side;
    // A long chain would otherwise take a long search for each of its nodes.
    const most = fringe.workPast(node) + this.test.work / WORK_A_CHAIN_EDGE;
    for (let next = node; ; next = fringe.nodes[side.next++]) {
      doubted.push(next);
      fringe.pass(next);
      if (side.untried === 0 || side.untried > WIDEST_CHAIN || fringe.workPast(fringe.nodes[side.next]) > most) return;
    }
  }
}
