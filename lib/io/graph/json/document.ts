// A JSON document that is one graph: nodes with links or edges, Nx's project graph, or a map of lists.
import { counted, describe } from '../../../support/text.js';
import { fileError } from '../../file-error.js';
import { refuseOptions, TABLE_OPTIONS } from '../options.js';
import type { ReaderSetting } from '../reader.js';
import { namedPairs } from '../table/column-names.js';
import { listCells } from '../table/sample.js';
import { idOf, labelOf, nameOf, unwrap } from './ids.js';
import { AS_THE_GRAPH, BOTH_WAYS, NodeLinks, ONE_WAY } from './node-links.js';
import { IGNORE, type JsonObject, type JsonValue, type Visitor } from './walker.js';

const NODE_KEYS = ['nodes', 'vertices', 'externalNodes'];
const LINK_KEYS = ['links', 'edges'];
/** The graph may be one level down: under `graph` for Nx and JSON Graph Format, and `elements` for Cytoscape. */
const WRAPPER_KEYS = ['graph', 'elements'];
/** A map with more lists than this is not taken for a table's columns. */
const MOST_COLUMNS = 16;
const SHAPES = 'nodes with links or edges, a map of lists, or an array of records';

const isScalar = (value: JsonValue): value is string | number | boolean => typeof value !== 'object';
/** A visitor that is given each item whole. */
const each = (take: Visitor['take']): Visitor => ({ enter: () => undefined, take });

export class GraphDocument implements Visitor {
  /** How many nodes and links have been read. */
  entries = 0;
  /** Which of these two the document is may not show until its end, so both are kept. */
  private readonly graph = new NodeLinks();
  private readonly lists = new NodeLinks();
  /** Whether anything was seen that only a graph of nodes and links has. */
  private isGraph = false;
  private hasLinkList = false;
  private listCount = 0;
  /** The length of each of the first lists. */
  private readonly firstLists = new Map<string, number>();
  private graphListCount = 0;
  /** The first key whose value is not a list of ids. */
  private otherKey: string | undefined;
  private isDirected = true;
  /** NetworkX writes `multigraph` before `graph`, and what it puts there is the user's own attributes. */
  private isNetworkX = false;
  private linkKeys = ['source', 'target'];
  private unwantedLinks = 0;
  private readonly tests: (readonly [key: string, values: string[]])[];

  constructor(
    private readonly setting: ReaderSetting,
    private readonly error: (cause: string) => Error,
  ) {
    const { where = {}, from, to } = setting.options;
    this.tests = Object.entries(where).map(([key, values]) => [key, [values].flat().map(String)]);
    if (from !== undefined || to !== undefined) {
      this.linkKeys = [
        String(from ?? (to === 'source' ? 'target' : 'source')),
        String(to ?? (from === 'target' ? 'source' : 'target')),
      ];
    }
  }

  enter(key: string, isArray: boolean): Visitor | undefined {
    if (isArray) return this.list(key);
    this.otherKey ??= key;
    if (WRAPPER_KEYS.includes(key)) return this.isNetworkX && key === 'graph' ? IGNORE : this;
    if (key === 'options') return each((option, value) => this.takeOption(option, value));
    if (NODE_KEYS.includes(key)) return this.nodesById();
    if (key === 'dependencies') return this.dependencies();
    if (!LINK_KEYS.includes(key)) return IGNORE;
    // Either links by their own ids, or a list for each node.
    const lists = this.dependencies();
    return {
      enter: (id, isList) => (isList ? lists.enter(id, true) : undefined),
      take: (_, link) => isScalar(link) || this.addLink(link),
    };
  }

  take(key: string, value: JsonValue): void {
    if (value === null) this.lists.addNode(key);
    else this.otherKey ??= key;
    if (key === 'directed') this.takeOption(key, value);
    if (key === 'multigraph') this.isNetworkX = true;
  }

  /** An item of Cytoscape's one list of both nodes and edges. */
  addElement(element: JsonValue): void {
    this.hasLinkList = true;
    if (element instanceof Map && unwrap(element).has('source')) this.addLink(element);
    else this.addNode(element);
    this.isGraph = true;
  }

  finish(): void {
    const { head, options, sink } = this.setting;
    // In `{ "nodes": ["a"], "edges": [] }` nothing but the keys shows a graph.
    const hasOnlyGraphLists =
      this.hasLinkList && this.listCount === this.graphListCount && (this.listCount > 1 || this.otherKey);
    if (this.hasLinkList && (this.isGraph || hasOnlyGraphLists)) {
      refuseOptions(head.file, options, ['nulls', 'split'], 'JSON with nodes and links');
      const direction = this.graph.pour(sink, head.file, this.isDirected);
      const unwanted = options.where ? `; ${counted(this.unwantedLinks, 'link')} left out by the where option` : '';
      sink.noteFormat(
        `Read as JSON with nodes and links: ${this.linkKeys.map(describe).join(' → ')}, ${direction}${unwanted}.`,
      );
    } else if (this.otherKey === undefined) {
      refuseOptions(head.file, options, TABLE_OPTIONS, 'a JSON map of lists');
      if (options.format === undefined) this.refuseColumns();
      this.lists.pourAsLists(sink);
      sink.noteFormat('Read as a JSON map of lists: from each key to each node in its list.');
    } else {
      const found = this.isGraph
        ? 'this JSON has nodes, but no "links" or "edges"'
        : `in this JSON, ${describe(this.otherKey)} is not a list of nodes`;
      throw fileError(head.file, undefined, `${found}. What can be read is ${SHAPES}; take out that part, as with jq`);
    }
  }

  /** A data frame may be written column by column, as `{"source": ["a", "b"], "target": ["b", "c"]}`. */
  private refuseColumns(): void {
    const [keys, lengths] = [[...this.firstLists.keys()], new Set(this.firstLists.values())];
    const pair = namedPairs(keys).at(0);
    if (!pair || lengths.size > 1 || lengths.has(0) || this.listCount > MOST_COLUMNS) return;
    const cause =
      `${describe(keys[pair.from])} and ${describe(keys[pair.to])} look like the columns of a table. Write it as ` +
      'an array of records, or if they are nodes, give format: "json" (--format json)';
    throw fileError(this.setting.head.file, undefined, cause, 'BITWALK_AMBIGUOUS_FILE');
  }

  private takeOption(key: string, value: JsonValue): void {
    if (key === 'directed') this.isDirected = value !== false && value !== 0 && value !== 'false';
    if (key === 'type') this.isDirected = value !== 'undirected';
  }

  /** An array under any key is a node's list of neighbours, unless its items turn out to be something else. */
  private list(key: string): Visitor {
    const [ofNodes, ofLinks] = [NODE_KEYS.includes(key), LINK_KEYS.includes(key)];
    const source = this.lists.addNode(key);
    let position = 0;
    this.entries++;
    this.listCount++;
    if (this.listCount <= MOST_COLUMNS) this.firstLists.set(key, 0);
    if (ofNodes || ofLinks) this.graphListCount++;
    this.hasLinkList ||= ofLinks;
    const take = (_: string, item: JsonValue): void => {
      if (isScalar(item)) {
        this.lists.addLink(source, String(item));
        if (this.listCount <= MOST_COLUMNS) this.firstLists.set(key, (this.firstLists.get(key) ?? 0) + 1);
        this.entries++;
        // Ids are no links, so this list is that of a node which happens to have the name.
        if (ofLinks) this.graphListCount = -1;
      } else {
        this.otherKey ??= key;
        this.isGraph ||= ofNodes;
      }
      if (ofNodes) this.addNode(item);
      else if (isScalar(item)) return;
      else if (ofLinks) this.addLink(item);
      else if (key === 'elements') this.addElement(item);
      else if (key === 'adjacency' && Array.isArray(item)) this.addNeighbours(position++, item);
    };
    return each(take);
  }

  private nodesById(): Visitor {
    this.isGraph = true;
    const add = (id: string): void => {
      this.graph.addNode(id);
      this.entries++;
    };
    return {
      enter: (id) => {
        add(id);
        return IGNORE;
      },
      take: add,
    };
  }

  /** A list for each node: of links as Nx has them, or of ids. */
  private dependencies(): Visitor {
    const listOf = (id: string): Visitor => {
      const source = this.graph.addNode(id);
      [this.isGraph, this.hasLinkList, this.graph.endsAreNumbers] = [true, true, false];
      this.entries++;
      return each((_, item) => {
        if (!isScalar(item)) return this.addLink(item, id);
        this.graph.addLink(source, String(item));
        this.entries++;
      });
    };
    return { enter: (id, isArray) => (isArray ? listOf(id) : IGNORE), take: () => {} };
  }

  /** NetworkX's `adjacency_data` has a list for each of the nodes, in their order. */
  private addNeighbours(position: number, neighbours: readonly JsonValue[]): void {
    const source = this.graph.nodeAt(position);
    if (source === undefined) throw this.error('"adjacency" must come after "nodes", and have one list for each');
    [this.hasLinkList, this.graph.endsAreNumbers] = [true, false];
    for (const neighbour of neighbours) this.graph.addLink(source, this.endOf(neighbour, 'id'));
    this.entries++;
  }

  private addNode(item: JsonValue): void {
    const node = item instanceof Map ? unwrap(item) : undefined;
    const id = node ? idOf(node) : labelOf(item);
    if (id === undefined) this.graph.nodesHaveIds = false;
    this.graph.addNode(id ?? (node && nameOf(node)) ?? String(this.graph.nodeCount));
    this.entries++;
  }

  /** `owner` is the node in whose list the link is, if any. */
  private addLink(item: JsonValue, owner?: string): void {
    this.isGraph = true;
    this.hasLinkList = true;
    this.entries++;
    if (Array.isArray(item)) return this.graph.addLink(this.endOf(item[0], 'source'), this.endOf(item[1], 'target'));
    if (!(item instanceof Map)) throw this.error(`expected a link, but found ${describe(item)}`);
    const link = unwrap(item);
    if (!this.isWanted(link)) {
      this.unwantedLinks++;
      return;
    }
    if (!link.has(this.linkKeys[1])) this.linkKeys = this.findLinkKeys(link);
    const [from, to] = this.linkKeys;
    const [undirected, directed] = [link.get('undirected'), link.get('directed')];
    const way = undirected === true || directed === false ? BOTH_WAYS : directed === true ? ONE_WAY : AS_THE_GRAPH;
    this.graph.addLink(this.endOf(link.get(from) ?? owner, from), this.endOf(link.get(to), to), way);
  }

  /** graphology keeps a link's other fields under `attributes`. */
  private isWanted(link: JsonObject): boolean {
    return this.tests.every(([key, values]) => {
      const attributes = link.get('attributes');
      const value = link.get(key) ?? (attributes instanceof Map ? attributes.get(key) : undefined);
      return values.includes(labelOf(value) ?? '');
    });
  }

  private findLinkKeys(link: JsonObject): string[] {
    const { from, to } = this.setting.options;
    const keys = [...link.keys()];
    const pairs = namedPairs(keys);
    if (from === undefined && to === undefined) {
      if (pairs.length === 1) return [keys[pairs[0].from], keys[pairs[0].to]];
      if (link.has('v') && link.has('w')) return ['v', 'w'];
    }
    const cause = `this link has no ${describe(this.linkKeys[1])}, but ${listCells(keys) || 'no keys'}`;
    throw this.error(`${cause}; name the keys of its ends with the from and to options (--from, --to)`);
  }

  private endOf(value: JsonValue | undefined, key: string): string {
    const label = labelOf(value);
    if (label === undefined) throw this.error(`this link has no ${describe(key)}`);
    if (typeof value !== 'number') this.graph.endsAreNumbers = false;
    return label;
  }
}
