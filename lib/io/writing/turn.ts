// Keeps the writes to one file in the order of their calls. Which file a path names takes a while to find out, so
// every write stands in one queue, and waits only for those ahead of it that prove to have the same file.

const queue = new Set<Turn>();

/** Some file systems ignore case, and how accents are composed. To wait needlessly on the others does no harm. */
const folded = (file: string): string => file.normalize().toLowerCase();

export class Turn {
  /** The files that a later call has written already, because it could not wait. */
  readonly overtakenAt = new Set<string>();
  private setFile: (file: string) => void = () => {};
  private setEnded: () => void = () => {};
  private readonly file = new Promise<string>((resolve) => (this.setFile = resolve));
  private readonly ended = new Promise<void>((resolve) => (this.setEnded = resolve));

  /** Runs a write, whose place in the queue is taken before this returns. */
  static async take(write: (turn: Turn) => Promise<void>): Promise<void> {
    const turn = new Turn();
    queue.add(turn);
    try {
      await write(turn);
    } finally {
      queue.delete(turn);
      turn.setFile('');
      turn.setEnded();
    }
  }

  /** For a write that cannot wait: keeps those that are under way from replacing what it wrote. */
  static overtakeAll(file: string): void {
    for (const turn of queue) turn.overtakenAt.add(file);
  }

  /** Waits until the earlier writes to a file have ended, in success or failure. */
  async waitAt(file: string): Promise<void> {
    this.setFile(folded(file));
    for (const other of queue) {
      if (other === this || !queue.has(this)) return;
      if ((await other.file) === folded(file)) await other.ended;
    }
  }
}
