// Holds the nodes and links of a JSON document until it ends. Links may come before the nodes, and may give positions
// in their list, and whether they are directed may be said last.
import { IndexList } from '../../../graph/core/index-list.js';
import { LabelBuilder } from '../../../graph/labels/label-builder.js';
import { allocate } from '../../../support/memory.js';
import { counted, describe } from '../../../support/text.js';
import { ambiguous, bad } from '../../text/fault.js';
import { NodeTexts } from '../node-texts.js';
import type { ReaderSetting } from '../reader.js';
import { describeDirection, NO_KIND } from '../sink.js';
import { FLOAT_ID } from '../table/cell-words.js';

/** Which way a link goes. */
export const [AS_THE_GRAPH, ONE_WAY, BOTH_WAYS] = [0, 1, 2];
const WAYS = 3;
/** What a text has been seen as, in bits. */
const [NODE, END] = [1, 2];

export class NodeLinks {
  /** Whether every end so far was a JSON number, and so may be a position. */
  endsMayBePositions = true;
  /** Whether some id or end was a number that is not spelt as an integer. */
  hasFloats = false;
  /** Numbers every text that was seen: ids, ends and kinds. */
  private readonly texts = new LabelBuilder();
  private readonly nodes = new IndexList('Reading the graph');
  /** By their positions, if the `names` option asks for them. */
  private names: NodeTexts | undefined;
  /** For each link: its source, its target, and which way it goes plus `WAYS` times one more than its kind. */
  private readonly links = new IndexList('Reading the graph');

  constructor(private readonly setting: ReaderSetting) {}

  get nodeCount(): number {
    return this.nodes.length;
  }

  get linkCount(): number {
    return this.links.length / 3;
  }

  /** Returns the number of its text. */
  addNode(label: string, name?: string): number {
    const text = this.texts.add(label);
    if (name && this.setting.options.names) (this.names ??= new NodeTexts()).name(this.nodes.length, name);
    this.nodes.push(text);
    return text;
  }

  /** The source may be what `addNode` returned. */
  addLink(source: string | number, target: string, way = AS_THE_GRAPH, kind?: string): void {
    this.links.push(typeof source === 'string' ? this.texts.add(source) : source);
    this.links.push(this.texts.add(target));
    this.links.push(way + (kind ? WAYS * (this.texts.add(kind) + 1) : 0));
  }

  /** The number of the text of the node at a position. */
  nodeAt(position: number): number | undefined {
    return this.nodes.view().at(position);
  }

  /** For a map of lists, whose nodes are in order of first appearance and need not be declared. */
  pourAsLists(): void {
    const [{ sink }, links] = [this.setting, this.links.view()];
    sink.labels = this.texts.finish();
    for (let at = 0; at < links.length; at += 3) sink.edge(links[at], links[at + 1], false);
  }

  /**
   * Gives the sink the declared nodes in order, and then the links. Returns the words for their direction. `ifIds` is
   * the advice for links that fit both the ids and the positions. Without it, such links are known to give ids.
   */
  pour(isDirected: boolean, ifIds?: string): string {
    const { sink } = this.setting;
    const texts = this.texts.finish();
    const [nodes, links] = [this.nodes.view(), this.links.view()];
    const textOf = (text: number): string => String(texts.at(text));
    const seen = allocate(Uint8Array, texts.count, 'Numbering the nodes');
    for (const text of nodes) seen[text] = NODE;
    for (let at = 0; at < links.length; at++) if (at % 3 < 2) seen[links[at]] |= END;
    const count = { declared: 0, known: 0, unknown: 0 };
    let [fitPositions, areOwnPositions] = [this.endsMayBePositions && links.length > 0, true];
    seen.forEach((bits, text) => {
      if (bits & NODE) count.declared++;
      if (bits & END) count[bits & NODE ? 'known' : 'unknown']++;
      const twin = this.hasFloats && bits ? FLOAT_ID.exec(textOf(text))?.[1] : undefined;
      if (twin && seen[texts.find(twin)])
        throw ambiguous(`${textOf(text)} and ${twin} may be one node or two; write them alike, or as strings`);
      if (!(bits & END) || !fitPositions) return;
      fitPositions = Number(textOf(text)) < nodes.length;
      areOwnPositions &&= nodes[Number(textOf(text))] === text;
    });
    if (fitPositions && count.known > 0 && !areOwnPositions && ifIds !== undefined)
      throw ambiguous(
        `the numbers in the links fit both the nodes' ids and their positions, which give different graphs. ${ifIds}. If they are positions, take the ids out of the nodes`,
      );
    const byPosition = fitPositions && count.known === 0;
    if (!byPosition && count.known === 0 && count.unknown > 0 && count.declared > 0) {
      const cause = `no link names a node by its id: the first has ${describe(textOf(links[0]))}, and the first node is ${describe(textOf(nodes[0]))}`;
      throw bad(`${cause}. Give each node an "id" that the links use, or leave out the nodes`);
    }
    // Positions can tell apart two nodes of one name, which labels cannot.
    const namesRepeat = byPosition && count.declared < nodes.length;
    const [nodeOf, kindOf] = [0, 1].map(() => allocate(Int32Array, texts.count + 1, 'Numbering the nodes').fill(-1));
    nodes.forEach((text, position) => {
      nodeOf[text] = sink.node(namesRepeat ? String(position) : textOf(text));
      sink.names?.name(nodeOf[text], this.names?.of(position));
    });
    if (byPosition) nodeOf.fill(-1);
    const resolve = (text: number): number => {
      if (nodeOf[text] < 0) nodeOf[text] = byPosition ? Number(textOf(text)) : sink.node(textOf(text));
      return nodeOf[text];
    };
    let undirected = 0;
    for (let at = 0; at < links.length; at += 3) {
      const [way, kind] = [links[at + 2] % WAYS, Math.floor(links[at + 2] / WAYS)];
      const bothWays = way === AS_THE_GRAPH ? !isDirected : way === BOTH_WAYS;
      if (kind > 0 && kindOf[kind] < 0) kindOf[kind] = sink.kind(textOf(kind - 1));
      sink.edge(resolve(links[at]), resolve(links[at + 1]), bothWays, kind > 0 ? kindOf[kind] : NO_KIND);
      if (bothWays) undirected++;
    }
    if (byPosition) sink.note('The links give positions in the list of nodes, counted from 0.');
    if (namesRepeat) sink.note('Some nodes have the same name, so each node is labelled by its position.');
    if (!byPosition && count.declared > 0 && count.unknown > 0)
      sink.note(`Added ${counted(count.unknown, 'node')} that only the links name.`);
    return describeDirection(this.linkCount - undirected, undirected);
  }
}
