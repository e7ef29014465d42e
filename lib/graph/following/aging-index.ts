// The index of a snapshot, which still answers exactly after the graph has changed.
import type { Lookup } from '../index/index-data.js';
import type { Searchable } from '../search/searchable.js';
import { LOOKUP_WORK } from './account.js';
import { AS_SOURCE, AS_TARGET, type Doubts } from './doubts.js';
import { Fringe } from './fringe.js';

export class AgingIndex {
  /** What the last question cost. */
  work = 0;
  private readonly ahead: Fringe;
  private readonly behind: Fringe;

  constructor(
    graph: Searchable,
    private readonly lookup: Lookup,
    readonly doubts: Doubts,
  ) {
    this.ahead = new Fringe(graph, graph.outEdges());
    this.behind = new Fringe(graph, graph.inEdges());
  }

  /** For two different nodes. It gives nothing if the answer would take much more work than `most`. */
  reaches(start: number, goal: number, most: number): boolean | undefined {
    const { doubts } = this;
    this.work = 0;
    if (doubts.has(start, AS_SOURCE) || doubts.has(goal, AS_TARGET)) return this.reachesPastDoubts(start, goal, most);
    return this.ask(start, goal);
  }

  private ask(source: number, target: number): boolean {
    const answer = this.lookup.has(source, target);
    this.work += LOOKUP_WORK + (this.lookup.takeWork?.() ?? 0);
    return answer;
  }

  /** A walk leaves the doubt round its start at one end of that fringe, and enters the goal's at an end of the other. */
  private reachesPastDoubts(start: number, goal: number, most: number): boolean | undefined {
    const { ahead, behind } = this;
    if (!this.walk(ahead, start, AS_SOURCE, most) || !this.walk(behind, goal, AS_TARGET, most)) return undefined;
    for (let i = 0; i < behind.count; i++) if (ahead.has(behind.nodes[i])) return true;
    for (const source of ahead.ends) {
      for (const target of behind.ends) {
        if (this.work > most) return undefined;
        if (this.ask(source, target)) return true;
      }
    }
    return false;
  }

  private walk(fringe: Fringe, from: number, role: number, most: number): boolean {
    fringe.clear().add(from);
    let at = 0;
    for (; at < fringe.count; at++) {
      const node = fringe.nodes[at];
      if (!this.doubts.has(node, role)) fringe.ends.push(node);
      else if (this.work + fringe.workPast(node) > most) break;
      else fringe.pass(node);
    }
    this.work += LOOKUP_WORK + fringe.work;
    return at === fringe.count;
  }
}
