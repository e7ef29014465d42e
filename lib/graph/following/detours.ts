// Which nodes a change puts in doubt. It looks at the graph without the edge, whether that is about to come or has just
// gone, and searches for detours round the gap. Most changes have some close by:
//
//   p → u ⇢ v → q      Without u ⇢ v, u is in doubt as a source and v as a target. A walk between any other two
//   └───────────┘      nodes that took the edge passed p and q, and can take the detour instead.
//
// So the doubt widens until every node at its rim before the gap reaches every node at its rim after it, or one rim has
// nobody left. A removed node is a gap between its predecessors and its successors.
import type { Searchable } from '../search/searchable.js';
import { AS_SOURCE, AS_TARGET } from './doubts.js';
import { WholeTest } from './whole-test.js';
import { type DetourTest, Widening } from './widening.js';

/** The share of a change's work for short searches, and then for whole ones. The rest is for using what those found. */
const [SHORT_SHARE, WHOLE_SHARE] = [0.3, 0.35];

/**
 * Widening both sides suits a side branch of a history, whose two ends are near. In a denser graph it leaves two wide
 * rims, and one side alone does better. So the ways take turns, and the first to finish wins.
 */
export class Detours {
  /** What the last change cost. */
  work = 0;
  private readonly wholeTest: WholeTest;
  private readonly shortWays: Widening[];
  private readonly wholeWays: Widening[];

  constructor(graph: Searchable, test: DetourTest) {
    this.wholeTest = new WholeTest(graph);
    this.shortWays = [AS_SOURCE, AS_TARGET, undefined].map((only) => new Widening(graph, test, only));
    this.wholeWays = [AS_SOURCE, AS_TARGET].map((only) => new Widening(graph, this.wholeTest, only));
  }

  /** Calls `doubt` for each node in doubt, or returns false if finding them takes more than `most` work. */
  find(source: number, target: number, most: number, doubt: (node: number, role: number) => void): boolean {
    this.work = 0;
    let winner = this.race(this.shortWays, source, target, SHORT_SHARE * most);
    if (!winner) {
      this.work += Math.ceil(this.wholeTest.start(source, target, WHOLE_SHARE * most));
      winner = this.race(this.wholeWays, source, target, most);
    }
    winner?.forEachDoubted(doubt);
    return winner !== undefined;
  }

  private race(ways: Widening[], source: number, target: number, most: number): Widening | undefined {
    for (const way of ways) way.start(source, target);
    for (;;) {
      let way = ways[0];
      for (const other of ways) if (other.burden < way.burden) way = other;
      const othersWork = this.work - way.work;
      if (othersWork + way.nextWork > most) return undefined;
      way.step();
      this.work = othersWork + way.work;
      if (way.isDone) return way;
    }
  }
}
