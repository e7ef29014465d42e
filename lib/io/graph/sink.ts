// Where every reader puts its nodes and edges, and says what it chose.
import { checkGraphSize, type Edges } from '../../graph/core/adjacency.js';
import { EdgeBuffer } from '../../graph/core/edge-buffer.js';
import { IndexList } from '../../graph/core/index-list.js';
import { MOST_KINDS, NO_KIND } from '../../graph/core/kinds.js';
import { LabelBuilder } from '../../graph/labels/label-builder.js';
import { type Labels } from '../../graph/labels/labels.js';
import { counted } from '../../support/text.js';
import { NodeTexts } from './node-texts.js';
import type { ParseOptions } from './options.js';

export { NO_KIND };
/** Fewer edges than this are simply added, and run into the memory limit by themselves. */
const CHECKED_PRODUCT = 100_000;

/** Thrown when a text stands for more work than its reader may do on this thread. */
export class TooMuchWork extends Error {}

/** Which way the edges of a file go, given how many it has of each sort. */
export function describeDirection(directed: number, undirected: number): string {
  if (undirected === 0) return 'directed';
  if (directed === 0) return 'undirected, so every edge goes both ways';
  return `${counted(undirected, 'undirected edge')} made to go both ways`;
}

export class GraphSink {
  /** Numbers the nodes in order of first appearance. */
  builder = new LabelBuilder();
  /** The kinds of edge, in order of first appearance. */
  readonly kinds: string[] = [];
  /** What the file calls its nodes, if the `names` option asks for that. */
  names: NodeTexts | undefined;
  /** A sentence for each choice that was made. */
  readonly notes: string[] = [];
  /** Whether every note so far says only what anyone would assume, such as that `source` is the source. */
  isRoutine = true;
  /** The error for a column that was only taken for kinds, and proves to have too many. */
  ifTooManyKinds: (() => Error) | undefined;
  /** It finds a kind by its bytes, and holds their text against the memory limit. */
  private kindNumbers: LabelBuilder | undefined;
  private edges = new EdgeBuffer();
  private finished: Labels | undefined;
  private sorted: Edges | undefined;
  /** Whether every edge goes both ways, whatever the file says. */
  private readonly mirrorsAll: boolean;

  /** `workLeft` is for `spend`. */
  constructor(
    { undirected, names }: ParseOptions,
    private workLeft: number,
  ) {
    this.mirrorsAll = undirected === true;
    if (names) this.names = new NodeTexts();
  }

  /** The nodes. None may be added once this has been read. */
  get labels(): Labels {
    return (this.finished ??= this.builder.finish());
  }

  /** For a format whose nodes are numbered already, and so never go through `node`. */
  set labels(labels: Labels) {
    this.finished = labels;
  }

  /** The index of a node, which is added if it is new. */
  node(label: string): number {
    return this.builder.add(label);
  }

  /** The number of a kind of edge, which is added if it is new. */
  kind(name: string | undefined): number {
    if (!name) return NO_KIND;
    const kind = (this.kindNumbers ??= new LabelBuilder()).add(name) + 1;
    return kind > this.kinds.length ? this.addKind(name) : kind;
  }

  kindOfBytes(bytes: Buffer, start: number, end: number): number {
    const kind = (this.kindNumbers ??= new LabelBuilder()).addBytes(bytes, start, end) + 1;
    return kind > this.kinds.length ? this.addKind(bytes.toString('utf8', start, end)) : kind;
  }

  private addKind(name: string): number {
    if (this.kinds.push(name) > MOST_KINDS && this.ifTooManyKinds) throw this.ifTooManyKinds();
    return this.edges.kindOf(name);
  }

  edge(from: number, to: number, bothWays: boolean, kind = NO_KIND): void {
    this.edges.add(from, to, kind);
    if ((bothWays || this.mirrorsAll) && from !== to) this.edges.add(to, from, kind);
  }

  /** An edge from each source to each target. Two lists of a few kilobytes can stand for billions of edges. */
  connect(sources: ArrayLike<number>, targets: ArrayLike<number>, bothWays: boolean, kind = NO_KIND): void {
    const count = sources.length * targets.length;
    this.spend(count);
    if (count > CHECKED_PRODUCT) checkGraphSize(this.builder.count, count, 8 * count);
    for (let i = 0; i < sources.length; i++) {
      for (let j = 0; j < targets.length; j++) this.edge(sources[i], targets[j], bothWays, kind);
    }
  }

  /** To be called before work that is not in proportion to the text, with its number of nodes or edges. */
  spend(work: number): void {
    if ((this.workLeft -= work) < 0) throw new TooMuchWork();
  }

  /** The note that says how the file was read, which goes before any others. */
  noteFormat(sentence: string, isRoutine = false): void {
    this.notes.unshift(sentence);
    this.isRoutine &&= isRoutine;
  }

  note(sentence: string): void {
    this.notes.push(sentence);
    this.isRoutine = false;
  }

  /**
   * Puts any number of nodes in the place of each, with its edges. Returns how many of those that remain had an edge
   * to or from one that has gone.
   */
  replaceNodes(replacementsOf: (label: string) => readonly string[]): number {
    const { labels, names } = this;
    const { offsets, targets, kinds } = this.toAdjacency();
    [this.builder, this.edges] = [new LabelBuilder(), new EdgeBuffer(kinds?.names)];
    this.finished = this.sorted = undefined;
    const [replacements, ends] = [0, 1].map(() => new IndexList('Reading the graph'));
    ends.push(0);
    for (let node = 0; node < labels.count; node++) {
      for (const label of replacementsOf(String(labels.at(node)))) replacements.push(this.node(label));
      ends.push(replacements.length);
    }
    const [nodes, starts] = [replacements.view(), ends.view()];
    const countOf = (node: number): number => starts[node + 1] - starts[node];
    const nodesOf = (node: number): Uint32Array => nodes.subarray(starts[node], starts[node + 1]);
    this.names &&= new NodeTexts();
    const lostEdge = new Uint8Array(labels.count);
    for (let from = 0; from < labels.count; from++) {
      if (countOf(from) === 1) this.names?.name(nodes[starts[from]], names?.of(from));
      for (let edge = offsets[from]; edge < offsets[from + 1]; edge++) {
        const [to, kind] = [targets[edge], kinds?.ofEdge[edge]];
        if (countOf(from) * countOf(to) === 1) this.edge(nodes[starts[from]], nodes[starts[to]], false, kind);
        else if (countOf(from) * countOf(to) > 1) this.connect(nodesOf(from), nodesOf(to), false, kind);
        else if (countOf(from) + countOf(to) > 0) lostEdge[countOf(from) > 0 ? from : to] = 1;
      }
    }
    return lostEdge.reduce((count, lost) => count + lost, 0);
  }

  /** Sorts the edges, in time linear in the edges and the nodes. None may be added afterwards. */
  toAdjacency(): Edges {
    return (this.sorted ??= this.edges.toAdjacency(this.labels.count));
  }
}
