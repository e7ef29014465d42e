import { KindNames, NO_KIND } from '../core/kinds.js';

/** The names of a changing graph's kinds. At the limit, a new kind takes the number of one that nothing uses. */
export class ChangingKinds {
  readonly names = new KindNames();
  /** For each kind, the patterns and unfinished changes that know it by its number. */
  private readonly holds: (number | undefined)[] = [];
  private lastTried = NO_KIND;

  constructor(private readonly countOfKind: readonly (number | undefined)[]) {}

  /** The number of a kind, new or known. */
  numberOf(name: string): number {
    const { names } = this;
    const known = names.find(name);
    if (known >= 0) return known;
    const count = names.names.length;
    for (let left = names.hasRoomFor(name) ? 0 : count - 1; left > 0; left--) {
      const kind = (this.lastTried = (this.lastTried % (count - 1)) + 1);
      if (!this.countOfKind[kind] && !this.holds[kind]) return names.rename(kind, name);
    }
    return names.add(name);
  }

  /** As `numberOf`, and the number stays that kind's until it is released. */
  hold(name: string): number {
    const kind = this.numberOf(name);
    this.holds[kind] = (this.holds[kind] ?? 0) + 1;
    return kind;
  }

  release(kind: number): void {
    this.holds[kind] = (this.holds[kind] as number) - 1;
  }
}
