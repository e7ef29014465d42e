// Whether one node reaches another in the graph without some edge or node: by the index if it can tell, or else by a
// short search.
import type { Searchable } from '../search/searchable.js';
import type { AgingIndex } from './aging-index.js';
import type { CountedSearch } from './counted-search.js';
import { Fringe } from './fringe.js';
import type { DetourTest } from './widening.js';

/** What the index may spend on a detour, and then the search. One that is harder to find is taken not to be there. */
const MOST_BY_INDEX = 2 ** 10;
const MOST_BY_SEARCH = 2 ** 12;
/** What any question costs, beside the nodes that it finds. */
const LEAST_WORK = 32;

export class GapTest implements DetourTest {
  work = 0;
  private index: AgingIndex | undefined = undefined;
  private source = 0;
  private target = 0;
  private isRemoval = false;
  private readonly ahead: Fringe;
  private readonly behind: Fringe;

  constructor(
    private readonly graph: Searchable,
    private readonly search: CountedSearch,
  ) {
    this.ahead = new Fringe(graph, graph.outEdges());
    this.behind = new Fringe(graph, graph.inEdges());
  }

  /** The gap is from `source` to `target`, which are the same where a node has gone. */
  start(source: number, target: number, isRemoval: boolean, index: AgingIndex | undefined): void {
    this.source = source;
    this.target = target;
    this.isRemoval = isRemoval;
    this.index = index;
  }

  /** Lets go of the index. */
  finish(): void {
    this.index = undefined;
  }

  hasDetour(from: number, to: number): boolean {
    const { index, search } = this;
    this.work = LEAST_WORK;
    const removed = this.graph.removedNodes();
    if (removed && (removed.blocks(from) || removed.blocks(to))) return false;
    if (from === to) return true;
    const known = index && (this.isRemoval ? this.bypasses(index, from, to) : this.ask(index, from, to));
    if (known !== undefined) return known;
    const answer = search.reaches(from, to, MOST_BY_SEARCH);
    this.work += search.work;
    return answer;
  }

  private ask(index: AgingIndex, from: number, to: number): boolean | undefined {
    if (from === to) return true;
    const answer = index.reaches(from, to, MOST_BY_INDEX);
    this.work += index.work;
    return answer;
  }

  /**
   * The index does not know of the removal yet, but it is wrong only about walks through the gap. So this walks on from
   * either node until it comes to one that has no walk to or from the gap, and there it takes the index's word. Inside a
   * large cycle there is no such node, and it gives nothing.
   */
  private bypasses(index: AgingIndex, from: number, to: number): boolean | undefined {
    const { ahead, behind, source, target } = this;
    ahead.clear().add(from);
    behind.clear().add(to);
    for (let [nextAhead, nextBehind] = [0, 0]; nextAhead < ahead.count && nextBehind < behind.count;) {
      const isAhead = ahead.count - nextAhead <= behind.count - nextBehind;
      const [fringe, other] = isAhead ? [ahead, behind] : [behind, ahead];
      const node = fringe.nodes[isAhead ? nextAhead++ : nextBehind++];
      if (other.has(node)) return true;
      const leadsOn = isAhead ? this.ask(index, node, to) : this.ask(index, from, node);
      if (leadsOn && (isAhead ? this.ask(index, node, source) : this.ask(index, target, node)) === false) return true;
      const edges = leadsOn === false ? 0 : fringe.workPast(node) - fringe.work;
      if (this.work + edges > MOST_BY_INDEX) return undefined;
      this.work += edges;
      if (edges > 0) fringe.pass(node);
    }
    return false;
  }
}
