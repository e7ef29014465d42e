// Holds the nodes and links of a JSON document until it ends. Links may come before the nodes, and may give positions
// in their list, and whether they are directed may be said last.
import { LabelBuilder } from '../../../graph/labels/label-builder.js';
import type { Labels } from '../../../graph/labels/labels.js';
import { allocate } from '../../../support/memory.js';
import { counted, describe } from '../../../support/text.js';
import { fileError } from '../../file-error.js';
import { NumberList } from '../number-list.js';
import type { GraphSink } from '../sink.js';
import { describeDirection } from '../wording.js';

/** Which way a link goes. */
export const AS_THE_GRAPH = 0;
export const ONE_WAY = 1;
export const BOTH_WAYS = 2;

export class NodeLinks {
  /** Whether every end so far was a JSON number, and so may be a position. */
  endsAreNumbers = true;
  /** Whether every node so far had an id, and not just a name. */
  nodesHaveIds = true;
  /** Numbers every text that was seen, be it a node's id or a link's end. */
  private readonly texts = new LabelBuilder();
  private readonly nodes = new NumberList();
  /** For each link: its source, its target, and which way it goes. */
  private readonly links = new NumberList();

  get nodeCount(): number {
    return this.nodes.length;
  }

  /** Returns the number of its text. */
  addNode(label: string): number {
    const text = this.texts.add(label);
    this.nodes.push(text);
    return text;
  }

  /** The source may be what `addNode` returned. */
  addLink(source: string | number, target: string, way = AS_THE_GRAPH): void {
    this.links.push(typeof source === 'string' ? this.texts.add(source) : source);
    this.links.push(this.texts.add(target));
    this.links.push(way);
  }

  /** The number of the text of the node at a position. */
  nodeAt(position: number): number | undefined {
    return this.nodes.view().at(position);
  }

  /** For a map of lists, whose nodes are in order of first appearance and need not be declared. */
  pourAsLists(sink: GraphSink): void {
    sink.labels = this.texts.finish();
    const links = this.links.view();
    for (let at = 0; at < links.length; at += 3) sink.edge(links[at], links[at + 1], false);
  }

  /** Gives the sink the declared nodes in order, and then the links. Returns the words for their direction. */
  pour(sink: GraphSink, file: string, isDirected: boolean): string {
    const texts = this.texts.finish();
    const [nodes, links] = [this.nodes.view(), this.links.view()];
    const textOf = (text: number): string => String(texts.at(text));
    const isDeclared = allocate(Uint8Array, texts.count, 'Numbering the nodes');
    for (const text of nodes) isDeclared[text] = 1;
    const declared = isDeclared.reduce((count, flag) => count + flag, 0);
    const ends = this.surveyEnds(texts, isDeclared);
    const byPosition = ends.fitPositions && !(ends.undeclared === 0 && this.nodesHaveIds);
    if (!byPosition && ends.declared === 0 && ends.undeclared > 0 && declared > 0) {
      const cause = `no link names a node by its id: the first has ${describe(textOf(links[0]))}, and the first node is ${describe(textOf(nodes[0]))}`;
      throw fileError(file, undefined, `${cause}. Give each node an "id" that the links use, or leave out the nodes`);
    }
    // Positions can tell apart two nodes of one name, which labels cannot.
    const namesRepeat = byPosition && declared < nodes.length;
    const nodeOf = allocate(Int32Array, texts.count, 'Numbering the nodes').fill(-1);
    nodes.forEach((text, position) => (nodeOf[text] = sink.node(namesRepeat ? String(position) : textOf(text))));
    if (byPosition) nodeOf.fill(-1);
    const resolve = (text: number): number => {
      if (nodeOf[text] < 0) nodeOf[text] = byPosition ? Number(textOf(text)) : sink.node(textOf(text));
      return nodeOf[text];
    };
    let undirected = 0;
    for (let at = 0; at < links.length; at += 3) {
      const bothWays = links[at + 2] === AS_THE_GRAPH ? !isDirected : links[at + 2] === BOTH_WAYS;
      sink.edge(resolve(links[at]), resolve(links[at + 1]), bothWays);
      if (bothWays) undirected++;
    }
    if (byPosition) sink.note('The links give positions in the list of nodes, counted from 0.');
    if (namesRepeat) sink.note('Some nodes have the same name, so each node is labelled by its position.');
    if (!byPosition && declared > 0 && ends.undeclared > 0)
      sink.note(`Added ${counted(ends.undeclared, 'node')} that only the links name.`);
    return describeDirection(links.length / 3 - undirected, undirected);
  }

  /** How many different ends are the ids of nodes, how many are not, and whether all of them could be positions. */
  private surveyEnds(
    texts: Labels,
    isDeclared: Uint8Array,
  ): { declared: number; undeclared: number; fitPositions: boolean } {
    const links = this.links.view();
    const isEnd = allocate(Uint8Array, texts.count, 'Numbering the nodes');
    for (let at = 0; at < links.length; at += 3) {
      isEnd[links[at]] = 1;
      isEnd[links[at + 1]] = 1;
    }
    const survey = { declared: 0, undeclared: 0, fitPositions: this.endsAreNumbers && links.length > 0 };
    for (let text = 0; text < texts.count; text++) {
      if (!isEnd[text]) continue;
      if (isDeclared[text]) survey.declared++;
      else survey.undeclared++;
      const position = survey.fitPositions ? Number(texts.at(text)) : -1;
      survey.fitPositions = Number.isInteger(position) && position >= 0 && position < this.nodeCount;
    }
    return survey;
  }
}
