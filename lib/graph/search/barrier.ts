import type { IndexSet } from '../sets/index-set.js';

/** The nodes that no walk may touch. A search tests each node as it finds it, so their number costs nothing. */
export class Barrier {
  /** `removed` has a bit for each node of a changing graph that is gone, though some lists of edges still name it. */
  constructor(
    readonly removed: { readonly words: Uint32Array } | undefined,
    readonly avoided: IndexSet | undefined,
  ) {}

  blocks(node: number): boolean {
    const { removed, avoided } = this;
    if (removed !== undefined && (removed.words[node >>> 5] & (1 << node)) !== 0) return true;
    return avoided !== undefined && avoided.has(node);
  }
}
