// One limit for the caches of all the graphs in a thread, however many there are.

/** A cache, with its place in the budget's list. */
const BYTES_A_CACHE = 512;
/** The limit is asked about whenever the caches have grown by this much. */
const BYTES_A_GRANT = 2 ** 16;

export abstract class BudgetedCache {
  /** What the budget has granted it. */
  bytes = 0;
  abstract empty(): void;
}

export class CacheBudget {
  /** Weakly, so that a cache goes with its graph. Its bytes still count until the next emptying. */
  private caches: WeakRef<BudgetedCache>[] = [];
  private bytes = 0;
  private granted = 0;

  constructor(private readonly mayHold: (bytes: number) => boolean) {}

  /** Whether a cache may grow by this much. If not, all are emptied, and only those that are still used fill again. */
  grant(cache: BudgetedCache, bytes: number): boolean {
    const isNew = cache.bytes === 0;
    this.bytes += bytes + (isNew ? BYTES_A_CACHE : 0);
    if (isNew) this.caches.push(new WeakRef(cache));
    cache.bytes += bytes;
    if (this.bytes <= this.granted) return true;
    this.granted = this.bytes + BYTES_A_GRANT;
    if (this.mayHold(this.granted)) return true;
    this.empty();
    return false;
  }

  empty(): void {
    for (const reference of this.caches) {
      const cache = reference.deref();
      if (!cache) continue;
      cache.empty();
      cache.bytes = 0;
    }
    [this.caches, this.bytes, this.granted] = [[], 0, 0];
  }
}
