// Nodes and links, as d3, NetworkX, graphology, Cytoscape and Nx write them.
import { describe } from '../../../support/text.js';
import { bad } from '../../text/fault.js';
import { refuseOptions } from '../options.js';
import type { ReaderSetting } from '../reader.js';
import { RowFilter } from '../row-filter.js';
import { namedPairs, referenceOf } from '../table/column-names.js';
import { listCells } from '../table/sample.js';
import { AS_THE_GRAPH, BOTH_WAYS, NodeLinks, ONE_WAY } from './node-links.js';
import { LINK_KEYS } from './parts.js';
import {
  fieldOf,
  idOf,
  isObject,
  isScalar,
  itemsOf,
  type JsonObject,
  type JsonValue,
  labelOf,
  nameOf,
  Spelt,
  unwrap,
} from './values.js';
import type { Visitor } from './walker.js';

const KIND_KEYS = ['kind', 'relation', 'predicate', 'pred'];

export class LinkedGraph {
  /** Whether there is a place for links, and whether there are links or lists of them in it. */
  hasLinkList = false;
  hasLinks = false;
  private readonly held: NodeLinks;
  private readonly filter: RowFilter<string> | undefined;
  /** The keys of a link's ends, and of its kind. */
  private keys: string[];
  private readonly kindKeys: string[];
  private linksAreArrays = false;
  /** A key by which some node refers to others, which is not read. */
  private nodeReference: string | undefined;

  constructor(private readonly setting: ReaderSetting) {
    const { options } = setting;
    const to = [options.to ?? (options.from === 'target' ? 'source' : 'target')].flat();
    this.held = new NodeLinks(setting);
    this.filter = options.where && new RowFilter(options, (key) => key);
    this.keys = [options.from ?? (to[0] === 'source' ? 'target' : 'source'), ...to].map(String);
    this.kindKeys = options.kind === undefined ? KIND_KEYS : [String(options.kind)];
  }

  /** `key` is its id, if the nodes are in an object. */
  addNode(item: JsonValue, key?: string): void {
    const { held } = this;
    const node = isObject(item) ? unwrap(item) : undefined;
    const id = key ?? (node ? idOf(node) : labelOf(item));
    const name = node && (id === undefined || this.setting.options.names) ? nameOf(node) : undefined;
    if (held.nodeCount < 100 && node) this.nodeReference ??= [...node.keys()].find((field) => referenceOf(field));
    if (
      node &&
      (node.has('nodes') || node.has('children')) &&
      LINK_KEYS.some((list) => itemsOf(node.get(list)).some(isObject))
    )
      throw bad(
        `the node ${describe(id ?? name)} holds a graph of its own; move its nodes and links into the outer lists`,
      );
    held.hasFloats ||= (node?.get('id') ?? item) instanceof Spelt;
    held.addNode(id ?? name ?? String(held.nodeCount), name);
  }

  /** An item of Cytoscape's one list of both nodes and edges. */
  addElement(element: JsonValue): void {
    const group =
      isObject(element) &&
      (element.get('group') ?? (unwrap(element).has('source') && unwrap(element).has('target') ? 'edges' : 'nodes'));
    this.hasLinkList = true;
    if (group === 'edges') this.addLink(element);
    else this.addNode(element);
  }

  /** What takes the items in one node's list: links as Nx has them, or ids. */
  listOf(id: string): Visitor['take'] {
    const source = this.held.addNode(id);
    [this.hasLinks, this.held.endsMayBePositions] = [true, false];
    return (_, item) => (isScalar(item) ? this.held.addLink(source, String(item)) : this.addLink(item, id));
  }

  /** NetworkX's `adjacency_data` has a list for each of the nodes, in their order. */
  addNeighbours(position: number, neighbours: readonly JsonValue[]): void {
    const source = this.held.nodeAt(position);
    if (source === undefined) throw bad('"adjacency" must come after "nodes", and have one list for each');
    [this.hasLinks, this.held.endsMayBePositions] = [true, false];
    for (const neighbour of neighbours) this.held.addLink(source, this.endOf(neighbour, 'id'));
  }

  /** `owner` is the node in whose list the link is, if any. */
  addLink(item: JsonValue, owner?: string): void {
    this.hasLinks = true;
    this.linksAreArrays ||= Array.isArray(item);
    // The values of an array go by their positions, counted from 1.
    const link = Array.isArray(item)
      ? new Map(item.map((value, i) => [String(i + 1), value]))
      : isObject(item) && unwrap(item);
    if (!link) throw bad(`expected a link, but found ${describe(item)}`);
    if (this.filter && !this.filter.keeps({ text: (key) => labelOf(fieldOf(link, key)) ?? '' })) return;
    if (!link.has(this.keys[1])) this.keys = this.findKeys(link);
    const { keys } = this;
    const [undirected, directed] = [link.get('undirected'), link.get('directed')];
    const way = undirected === true || directed === false ? BOTH_WAYS : directed === true ? ONE_WAY : AS_THE_GRAPH;
    const kind = link.size > 2 ? this.kindKeys.map((key) => fieldOf(link, key)).find(isScalar) : undefined;
    const source = this.endOf(link.get(keys[0]) ?? owner, keys[0]);
    for (let i = 1; i < keys.length; i++)
      this.held.addLink(source, this.endOf(link.get(keys[i]), keys[i]), way, kind?.toString());
  }

  /** With `givesIds`, the ends are known to be no positions. */
  finish(isDirected: boolean, givesIds: boolean): void {
    const { options, sink } = this.setting;
    const { keys, linksAreArrays } = this;
    refuseOptions(options, ['at', 'names', 'from', 'to', 'kind', 'where'], 'JSON with nodes and links');
    if (!this.hasLinks && this.nodeReference !== undefined)
      throw bad(
        `this graph has no links, but its nodes have the key ${describe(this.nodeReference)}; to read them as records, give their path with the at option`,
      );
    const mayBePositions =
      !givesIds && (options.from === undefined || options.to === undefined) && (linksAreArrays || keys[0] === 'source');
    const ifIds = linksAreArrays
      ? 'If they are ids, give 1 and 2 as the from and to options'
      : 'If they are ids, give --from source --to target';
    const direction = this.held.pour(isDirected, mayBePositions ? ifIds : undefined);
    const unwanted = this.filter ? `; ${this.filter.report(sink, 'link')}` : '';
    if (options.kind !== undefined && this.held.linkCount > 0 && sink.kinds.length === 0)
      throw bad(`no link has the key ${describe(options.kind)}`);
    sink.noteFormat(
      `Read as JSON with nodes and links: ${describe(keys[0])} → ${listCells(keys.slice(1))}, ${direction}${unwanted}.`,
    );
  }

  private findKeys(link: JsonObject): string[] {
    const { from, to } = this.setting.options;
    const keys = [...link.keys()];
    const pairs = namedPairs(keys);
    if (from === undefined && to === undefined) {
      // `sources` and `targets` are lists of nodes.
      if (pairs.length === 1 && !keys[pairs[0].to].endsWith('s')) return [keys[pairs[0].from], keys[pairs[0].to]];
      if (link.has('v') && link.has('w')) return ['v', 'w'];
      // Three texts may as well be a triple, with its kind in the middle.
      if (link.has('2') && ['2', '3'].some((key) => typeof link.get(key) !== 'string')) return ['1', '2'];
    }
    const cause = `this link has no ${describe(this.keys[1])}, but ${listCells(keys) || 'no keys'}`;
    throw bad(`${cause}; name the keys of its ends with the from and to options (--from, --to)`);
  }

  private endOf(value: JsonValue | undefined, key: string): string {
    const label = labelOf(value);
    if (label === undefined) throw bad(`this link has no ${describe(key)}`);
    if (typeof value !== 'number') this.held.endsMayBePositions = false;
    this.held.hasFloats ||= value instanceof Spelt;
    return label;
  }
}
