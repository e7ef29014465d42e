// GraphML and GEXF. Both have `node` elements with an `id`, and `edge` elements with a `source` and a `target`.
import { describe } from '../../../support/text.js';
import { bad, pastLimit } from '../../text/fault.js';
import type { ReaderSetting } from '../reader.js';
import { describeDirection, type GraphSink } from '../sink.js';
import { XmlReader } from './elements.js';

interface Dialect {
  title: string;
  /** The elements that lead to nodes and edges, by their parents. Anything else is data, with all that is in it. */
  children: Record<string, readonly string[] | undefined>;
  /** The attributes that give the direction: of a graph's edges, and of one edge. */
  graphDirection: string;
  edgeDirection: string;
}

const DIALECTS = {
  graphml: {
    title: 'GraphML',
    children: { graphml: ['graph'], graph: ['node', 'edge', 'hyperedge'], node: ['graph'], edge: ['graph'] },
    graphDirection: 'edgedefault',
    edgeDirection: 'directed',
  },
  gexf: {
    title: 'GEXF',
    children: {
      gexf: ['graph'],
      graph: ['nodes', 'edges'],
      nodes: ['node'],
      edges: ['edge'],
      node: ['nodes', 'edges'],
    },
    graphDirection: 'defaultedgetype',
    edgeDirection: 'type',
  },
} satisfies Record<string, Dialect>;

/** What a node's name may be called, best first. */
const NAME_KEYS = ['name', 'label'];
const LONGEST_NAME = 2 ** 20;
const ONE_WAY = ['directed', 'true', '1'];
const BOTH_WAYS = ['undirected', 'mutual', 'false', '0'];

export class XmlGraphReader extends XmlReader {
  private readonly sink: GraphSink;
  private readonly dialect: Dialect;
  /** For each graph that is open, whether its edges go both ways unless they say otherwise. */
  private readonly defaults: boolean[] = [];
  /** How many of the open elements are data, or inside data. */
  private dataDepth = 0;
  private hasGraph = false;
  private statesDirection = false;
  private directedEdges = 0;
  private undirectedEdges = 0;
  /** Whether a node is inside another, or names a parent. That is no edge. */
  private hasHierarchy = false;
  /** The nodes that are open, and the id of GraphML's key for their names. */
  private readonly openNodes: number[] = [];
  private nameKey: { id: string | undefined; rank: number } = { id: undefined, rank: NAME_KEYS.length };
  /** While the element with a node's name is open: its depth, and the text so far. */
  private naming: { depth: number; text: string } | undefined;

  constructor(
    setting: ReaderSetting,
    private readonly root: keyof typeof DIALECTS,
  ) {
    super(setting);
    this.sink = setting.sink;
    this.dialect = DIALECTS[root];
  }

  override finish(): void {
    super.finish();
    const { title, graphDirection } = this.dialect;
    if (!this.hasGraph) throw bad(`this ${title} holds no <graph>`);
    if (this.hasHierarchy && this.directedEdges + this.undirectedEdges === 0)
      throw bad('this graph has no edges, only nodes that are parts of others; write each such tie as an edge');
    this.sink.noteFormat(`Read as ${title}: ${describeDirection(this.directedEdges, this.undirectedEdges)}.`);
    if (!this.statesDirection && this.undirectedEdges > 0) {
      this.sink.note(`The graph states no direction. If it has one, add ${graphDirection}="directed" to its <graph>.`);
    }
  }

  protected open(name: string): void {
    const parent = this.path.at(-1);
    if (parent === undefined) {
      if (name !== this.root) throw bad(`expected the element <${this.root}>, but found ${describe(name)}`);
    } else if (this.dataDepth > 0 || !this.dialect.children[parent]?.includes(name)) {
      this.hasHierarchy ||= name === 'parent';
      if (this.sink.names) this.lookForName(name);
      if (this.dataDepth++ === 0 && name === 'edge') throw bad(`an edge cannot stand directly in <${parent}>`);
    } else if (name === 'edge') {
      this.readEdge();
    } else if (name === 'node') {
      const node = this.nodeIn('id');
      this.hasHierarchy ||= this.openNodes.push(node) > 1 || this.attribute('pid') !== undefined;
      this.sink.names?.name(node, this.attribute('label'));
    } else if (name === 'graph') {
      this.openGraph();
    } else if (name === 'hyperedge') {
      throw bad('a hyperedge joins more than two nodes, and cannot be read; replace it by edges');
    }
  }

  protected close(name: string): void {
    if (this.naming?.depth === this.path.length) {
      this.sink.names?.name(this.openNodes[this.openNodes.length - 1], this.naming.text);
      this.naming = undefined;
    }
    if (this.dataDepth > 0) this.dataDepth--;
    else if (name === 'graph') this.defaults.pop();
    else if (name === 'node') this.openNodes.pop();
  }

  protected takeText(text: () => string): void {
    if (this.naming && (this.naming.text += text()).length > LONGEST_NAME)
      throw pastLimit('a name is longer than the limit of 1 MiB');
  }

  /** GraphML has a name in a `data` element, under a key that says so. yEd has it in a `NodeLabel`, deeper down. */
  private lookForName(element: string): void {
    const { nameKey, path } = this;
    if (element === 'key' && this.attribute('for') !== 'edge' && this.attribute('for') !== 'graph') {
      const rank = NAME_KEYS.indexOf((this.attribute('attr.name') ?? this.attribute('id') ?? '').toLowerCase());
      if (rank >= 0 && rank < nameKey.rank) this.nameKey = { id: this.attribute('id'), rank };
    }
    const isName =
      nameKey.id === undefined
        ? element === 'NodeLabel'
        : path.at(-1) === 'node' && this.attribute('key') === nameKey.id;
    if (isName && this.openNodes.length > 0) this.naming ??= { depth: path.length, text: '' };
  }

  private openGraph(): void {
    const { defaults } = this;
    if (this.hasGraph && defaults.length === 0) throw bad('a second graph starts here; keep one graph in a file');
    const stated = this.goesBothWays(this.dialect.graphDirection);
    this.hasGraph = true;
    this.statesDirection ||= stated !== undefined;
    defaults.push(stated ?? defaults.at(-1) ?? true);
  }

  private readEdge(): void {
    const bothWays = this.goesBothWays(this.dialect.edgeDirection) ?? this.defaults[this.defaults.length - 1];
    this.sink.edge(this.nodeIn('source'), this.nodeIn('target'), bothWays);
    if (bothWays) this.undirectedEdges++;
    else this.directedEdges++;
  }

  private nodeIn(attribute: string): number {
    const id = this.attribute(attribute);
    if (id === undefined) throw bad(`this ${attribute === 'id' ? 'node' : 'edge'} has no ${attribute}`);
    this.entries++;
    return this.sink.node(id);
  }

  private goesBothWays(attribute: string): boolean | undefined {
    const value = this.attribute(attribute)?.trim().toLowerCase();
    if (value === undefined) return undefined;
    if (ONE_WAY.includes(value) || BOTH_WAYS.includes(value)) return BOTH_WAYS.includes(value);
    throw bad(`${attribute}=${describe(value)} says neither directed nor undirected`);
  }
}
