// A JSON document that is one graph: nodes with links, a map of lists, a lockfile or a bill of materials. Which it is may
// not show until its end, so each part goes to whichever of them would want it.
import { ambiguous, bad } from '../../text/fault.js';
import { refuseOptions } from '../options.js';
import type { ReaderSetting } from '../reader.js';
import { namedPairs, namesKind } from '../table/column-names.js';
import { listCells } from '../table/sample.js';
import { addBillItem } from './bills.js';
import { LinkedGraph } from './linked-graph.js';
import { Lockfile } from './lockfile.js';
import { NodeLinks } from './node-links.js';
import { adviceOn, FORMAT_KEYS, LINK_KEYS } from './parts.js';
import { isScalar, type JsonValue, labelOf } from './values.js';
import { each, IGNORE, type Visitor } from './walker.js';

export const NODE_KEYS = ['nodes', 'vertices', 'externalNodes'];
/** The graph may be one level down: under `graph` for Nx and JSON Graph Format, and `elements` for Cytoscape. */
const WRAPPER_KEYS = ['graph', 'elements'];
/** The values at the top that say what the document is. */
const FACT_KEYS = [...FORMAT_KEYS, 'multigraph', 'directed', 'name'];
/** A map with more lists than this is not taken for a table's columns. */
const MOST_COLUMNS = 16;

export class GraphDocument implements Visitor {
  /** How many items have been read. */
  entries = 0;
  readonly graph: LinkedGraph;
  private readonly lists: NodeLinks;
  private readonly bill: NodeLinks;
  private readonly lockfile = new Lockfile();
  private readonly facts = new Map<string, JsonValue>();
  /** The first keys that hold lists, each with its number of ids. */
  private readonly firstLists = new Map<string, number>();
  private listCount = 0;
  /** The first keys whose values are not lists of ids. */
  private readonly otherKeys = new Set<string>();
  /** Whether some list has ids or records, and is neither the nodes nor the links. */
  private hasOtherList = false;
  private saysUndirected = false;

  constructor(private readonly setting: ReaderSetting) {
    [this.lists, this.bill] = [new NodeLinks(setting), new NodeLinks(setting)];
    this.graph = new LinkedGraph(setting);
  }

  enter(key: string, isArray: boolean): Visitor | undefined {
    if (isArray) return this.list(key);
    this.noteOther(key);
    const counted = (take: Visitor['take']): Visitor => each((id, item) => (this.entries++, take(id, item)));
    // NetworkX writes `multigraph` before `graph`, and what it puts there is the user's own attributes.
    if (WRAPPER_KEYS.includes(key)) return key === 'graph' && this.facts.has('multigraph') ? IGNORE : this;
    if (key === 'options')
      return { ...IGNORE, take: (option, value) => this.takeFact(option === 'directed' ? option : '', value) };
    if (key === 'packages') return counted((path, entry) => this.lockfile.add(path, entry));
    if (key === 'metadata')
      return {
        enter: (part) => (part === 'component' ? undefined : IGNORE),
        take: (part, item) => addBillItem(this.bill, part, item),
      };
    if (NODE_KEYS.includes(key)) return counted((id, node) => this.graph.addNode(node, id));
    if (key !== 'dependencies' && !LINK_KEYS.includes(key)) return IGNORE;
    // Either a list for each node, or links by their own ids.
    const listOf = (id: string): Visitor => counted(this.graph.listOf(id));
    const other = key === 'dependencies' ? IGNORE : undefined;
    return {
      enter: (id, isList) => (isList ? listOf(id) : other),
      take: (_, link) => link === null || isScalar(link) || this.graph.addLink(link),
    };
  }

  take(key: string, value: JsonValue): void {
    if (value === null) this.lists.addNode(key);
    else this.noteOther(key);
    this.takeFact(key, value);
  }

  /** `whole` is the document, or its start. */
  finish(whole: JsonValue): void {
    const { options, sink } = this.setting;
    const { facts, graph, bill } = this;
    const billName =
      facts.get('bomFormat') === 'CycloneDX' ? 'CycloneDX' : facts.has('spdxVersion') ? 'SPDX' : undefined;
    if (facts.has('lockfileVersion')) {
      refuseOptions(options, ['at', 'names'], 'an npm lockfile');
      const isOld = !this.otherKeys.has('packages') && this.otherKeys.has('dependencies');
      if (isOld || ![2, 3].includes(Number(labelOf(facts.get('lockfileVersion')))))
        throw bad(
          'only lockfiles of versions 2 and 3, with their "packages", can be read; npm 7 or later writes those',
        );
      this.lockfile.pour(sink, labelOf(facts.get('name')));
    } else if (billName) {
      refuseOptions(options, ['at', 'names'], billName);
      if (bill.linkCount === 0 && bill.nodeCount !== 1 && !this.firstLists.has('dependencies'))
        throw bad(`this ${billName} bill of materials does not say what depends on what, so it holds no graph`);
      bill.endsMayBePositions = false;
      bill.pour(true);
      sink.noteFormat(`Read as ${billName}: from each part to those that it needs or contains.`);
    } else if (
      graph.hasLinks ||
      (graph.hasLinkList && !this.hasOtherList && (this.listCount > 1 || this.otherKeys.size > 0))
    ) {
      const isDirected = facts.has('directed')
        ? ![false, 0, 'false'].includes(facts.get('directed') as string)
        : !this.saysUndirected;
      // NetworkX gave positions only while it called its edges `links`.
      graph.finish(isDirected, facts.has('multigraph') && this.firstLists.has('edges'));
    } else if (this.otherKeys.size === 0) {
      refuseOptions(options, ['at'], 'a JSON map of lists');
      if (options.format === undefined) this.refuseOtherLists();
      this.lists.pourAsLists();
      sink.noteFormat('Read as a JSON map of lists: from each key to each node in its list.');
    } else {
      throw bad(
        `this JSON, with the keys ${listCells([...this.otherKeys])}, is not nodes with links, a map of lists, a tree or an array of records. ${adviceOn(whole, options.at)}`,
      );
    }
  }

  private noteOther(key: string): void {
    if (this.otherKeys.size < MOST_COLUMNS) this.otherKeys.add(key.slice(0, 100));
  }

  /** Libraries say "undirected" under many keys. */
  private takeFact(key: string, value: JsonValue): void {
    if (FACT_KEYS.includes(key) && value !== null) this.facts.set(key, value);
    else if (value === 'undirected' && !/^(id|label|title)$/.test(key)) this.saysUndirected = true;
  }

  /** A data frame may be written column by column, as `{"source": ["a"], "target": ["b"]}`, and a link as `"a-b"`. */
  private refuseOtherLists(): void {
    const [keys, lengths] = [[...this.firstLists.keys()], new Set(this.firstLists.values())];
    const areAlike = lengths.size === 1 && !lengths.has(0) && this.listCount <= MOST_COLUMNS;
    const areColumns =
      areAlike && (namedPairs(keys).length > 0 || (keys.length > 2 && !lengths.has(1) && keys.some(namesKind)));
    const hasTextLinks = this.graph.hasLinkList && keys.every((key) => [...NODE_KEYS, ...LINK_KEYS].includes(key));
    if (!areColumns && !hasTextLinks) return;
    const seen = areColumns
      ? `${listCells(keys)} look like the columns of a table. Write it as an array of records`
      : 'each link is one value, and not two ends. Write it as ["a", "b"]';
    const cause = `${seen}, or if the keys are nodes, give "json" as the format option`;
    throw ambiguous(cause);
  }

  /** An array under any key is a node's list of neighbours, unless its items turn out to be something else. */
  private list(key: string): Visitor {
    const { graph, lists, firstLists } = this;
    const [ofNodes, ofLinks] = [NODE_KEYS.includes(key), LINK_KEYS.includes(key)];
    const source = lists.addNode(key);
    const isFirst = ++this.listCount <= MOST_COLUMNS;
    let position = 0;
    this.entries++;
    if (isFirst) firstLists.set(key, 0);
    graph.hasLinkList ||= ofLinks;
    return each((_, item) => {
      this.entries++;
      if (isScalar(item)) lists.addLink(source, String(item));
      else this.noteOther(key);
      if (isScalar(item) && isFirst) firstLists.set(key, ++position);
      this.hasOtherList ||= !ofNodes;
      if (ofNodes) graph.addNode(item);
      else if (ofLinks && !isScalar(item)) graph.addLink(item);
      else if (key === 'elements' && !isScalar(item)) graph.addElement(item);
      else if (key === 'adjacency' && Array.isArray(item)) graph.addNeighbours(position++, item);
      else addBillItem(this.bill, key, item);
    });
  }
}
