// Whether there is a detour to the far end of a gap, or from its near end. It searches once from each end, which costs
// less than a search for each of thousands of pairs. It knows of no other detours.
import type { Searchable } from '../search/searchable.js';
import { Fringe } from './fringe.js';
import type { DetourTest } from './widening.js';

/** Such a search reads this many edges in the time of one unit of work. */
const EDGES_A_WORK = 4;

function fill(fringe: Fringe, from: number, mostEdges: number): void {
  fringe.clear().add(from);
  for (let at = 0; at < fringe.count && fringe.workPast(fringe.nodes[at]) <= mostEdges; at++)
    fringe.pass(fringe.nodes[at]);
}

export class WholeTest implements DetourTest {
  readonly work = 2;
  private readonly fromSource: Fringe;
  private readonly toTarget: Fringe;
  private source = -1;
  private target = -1;

  constructor(graph: Searchable) {
    this.fromSource = new Fringe(graph, graph.outEdges());
    this.toTarget = new Fringe(graph, graph.inEdges());
  }

  /** Searches with at most so much work, and gives what it took. A node that has gone has no detours. */
  start(source: number, target: number, most: number): number {
    [this.source, this.target] = source === target ? [-1, -1] : [source, target];
    if (source === target) return 0;
    fill(this.fromSource, source, (EDGES_A_WORK * most) / 2);
    fill(this.toTarget, target, (EDGES_A_WORK * most) / 2);
    return (this.fromSource.work + this.toTarget.work) / EDGES_A_WORK;
  }

  hasDetour(from: number, to: number): boolean {
    return (to === this.target && this.toTarget.has(from)) || (from === this.source && this.fromSource.has(to));
  }
}
