// A search for one pair that says what it cost, and can be cut short.
import { Barrier } from '../search/barrier.js';
import type { PairQuestion } from '../search/pair-search.js';
import type { Searchable } from '../search/searchable.js';

/** A search asks its barrier about each node that it finds, so this one counts them, and closes after so many. */
class Turnstile extends Barrier {
  found = 0;
  most = Infinity;
  inner: Barrier | undefined = undefined;

  override blocks(node: number): boolean {
    return ++this.found > this.most || (this.inner?.blocks(node) ?? false);
  }
}

export class CountedSearch {
  private readonly turnstile = new Turnstile(undefined, undefined);

  constructor(
    private readonly graph: Searchable,
    private readonly search: PairQuestion,
  ) {}

  /** The nodes that the last search found. */
  get work(): number {
    return this.turnstile.found;
  }

  /** If `work` passes `most`, false may be wrong. */
  reaches(start: number, goal: number, most: number): boolean {
    const { turnstile } = this;
    turnstile.found = 0;
    turnstile.most = most;
    turnstile.inner = this.graph.removedNodes();
    return this.search.reaches(start, goal, turnstile);
  }
}
