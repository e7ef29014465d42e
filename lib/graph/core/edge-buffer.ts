import { allocateLarge } from '../../memory/large-array.js';
import { failure } from '../../support/errors.js';
import { allocate, checkMemory, maxBytes } from '../../support/memory.js';
import { formatCount } from '../../support/text.js';
import { checkGraphSize, type EdgeBlock, type Edges, edgesOfBlocks, MAX_EDGES } from './adjacency.js';
import { KindNames, NO_KIND } from './kinds.js';

const FIRST_BLOCK_EDGES = 64;
/** 16 MiB an array: several huge pages, and little to leave unused in the last block. */
const LARGEST_BLOCK_EDGES = 2 ** 22;
/** Blocks grow by this much, to reach the size of huge pages soon. What is never written costs no memory. */
const BLOCK_GROWTH = 4;
/** The share of `maxBytes` that one block may take, and so leave unused. */
const BLOCK_SHARE = 1 / 64;

/** Collects edges whose number is not known beforehand. It grows by blocks, so nothing is copied. */
export class EdgeBuffer {
  private readonly fullBlocks: EdgeBlock[] = [];
  private edgesInFullBlocks = 0;
  private sources = allocateLarge(Uint32Array, FIRST_BLOCK_EDGES, 'A graph');
  private targets = allocateLarge(Uint32Array, FIRST_BLOCK_EDGES, 'A graph');
  /** The block's kinds, once it has an edge with one. */
  private kinds: Uint16Array | undefined;
  private used = 0;
  private kindNames: KindNames | undefined;

  /** The kinds that are named here keep their numbers. */
  constructor(kindNames?: readonly string[]) {
    if (kindNames) this.kindNames = new KindNames(kindNames);
  }

  /** The edges added, repeats included. */
  get count(): number {
    return this.edgesInFullBlocks + this.used;
  }

  get byteLength(): number {
    return (this.kindNames ? 10 : 8) * (this.edgesInFullBlocks + this.sources.length);
  }

  /** The number by which `add` takes a kind. The empty name is no kind. */
  kindOf(name: string): number {
    return (this.kindNames ??= new KindNames()).add(name);
  }

  add(source: number, target: number, kind: number = NO_KIND): void {
    if (this.used === this.sources.length) this.startBlock();
    if (kind !== NO_KIND) {
      (this.kinds ??= allocate(Uint16Array, this.sources.length, 'The kinds of edge'))[this.used] = kind;
    }
    this.sources[this.used] = source;
    this.targets[this.used++] = target;
  }

  /** Every index added must be below `nodeCount`. */
  toAdjacency(nodeCount: number): Edges {
    const { count, kindNames, used } = this;
    checkGraphSize(nodeCount, count, this.byteLength + (kindNames ? 2 * count : 0));
    const last = { sources: this.sources.subarray(0, used), targets: this.targets, kinds: this.kinds };
    return edgesOfBlocks(nodeCount, [...this.fullBlocks, last], kindNames?.names);
  }

  private startBlock(): void {
    const { count, sources, targets } = this;
    if (count >= MAX_EDGES) {
      throw failure('BITWALK_LIMIT', `A graph holds at most ${formatCount(MAX_EDGES)} edges; split this one.`);
    }
    const affordable = Math.ceil((BLOCK_SHARE * maxBytes()) / 8);
    const length = Math.min(BLOCK_GROWTH * sources.length, LARGEST_BLOCK_EDGES, affordable, MAX_EDGES - count);
    const what = `A graph of more than ${formatCount(count)} edges`;
    // Sorting will need 4 more bytes an edge, so there is no point in going on without them.
    checkMemory(12 * count + 8 * length, what);
    [this.sources, this.targets] = [allocateLarge(Uint32Array, length, what), allocateLarge(Uint32Array, length, what)];
    this.fullBlocks.push({ sources, targets, kinds: this.kinds });
    this.kinds = undefined;
    this.edgesInFullBlocks = count;
    this.used = 0;
  }
}
