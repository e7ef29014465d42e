// The blocks of a saved graph. Reading checks every rule that a search relies on, so that no file can make one misbehave.
import { type Edges, MAX_NODES } from '../../graph/core/adjacency.js';
import { MOST_KINDS, MOST_NAME_CHARACTERS, NO_KIND } from '../../graph/core/kinds.js';
import type { LabelData, Labels } from '../../graph/labels/labels.js';
import { allocate } from '../../support/memory.js';
import { type BlockReader, encodeBlocks, type Payload } from './blocks.js';
import { labelBlocks, labelKindOf, readLabels } from './label-blocks.js';

interface SavedGraph {
  readonly stored: { readonly edges: Edges };
  readonly labels: Labels;
}

const BAD_EDGE = 'an edge is out of order, or has no proper target or kind';

/** UTF-16 holds any string, even half of a surrogate pair. */
function nameBlocks(names: readonly string[]): Payload[] {
  const offsets = new Uint32Array(names.length + 1);
  names.forEach((name, i) => (offsets[i + 1] = offsets[i] + name.length));
  return [offsets, Buffer.from(names.join(''), 'utf16le')];
}

async function* graphBlocks(graph: SavedGraph | Promise<SavedGraph>): AsyncGenerator<Payload> {
  const { stored, labels } = await graph;
  const { offsets, targets, kinds } = stored.edges;
  const names = kinds?.names.slice(1) ?? [];
  yield Uint32Array.of(labels.count, labelKindOf(labels), names.length);
  yield* [...labelBlocks(labels), offsets, targets];
  if (kinds) yield* [...nameBlocks(names), kinds.ofEdge];
}

export function encodeGraph(graph: SavedGraph | Promise<SavedGraph>): AsyncGenerator<Uint8Array> {
  return encodeBlocks('Graph', graphBlocks(graph));
}

async function readNames(reader: BlockReader, count: number): Promise<string[]> {
  const offsets = await reader.offsets(count);
  if (offsets[count] > MOST_NAME_CHARACTERS) throw reader.invalid('the names of its kinds are too long');
  const text = Buffer.from(await reader.block(Uint8Array, 2 * offsets[count]));
  const names = new Set(['']);
  await reader.check(count, 'the name of a kind is empty or repeated', (first, end) => {
    for (let i = first; i < end; i++) names.add(text.toString('utf16le', 2 * offsets[i], 2 * offsets[i + 1]));
    return names.size > end;
  });
  return [...names];
}

/** Goes through the edges in order, a stretch at a time. A stretch may end inside the list of a hub. */
class EdgeCheck {
  pairCount = 0;
  private node = 0;

  constructor(private readonly edges: Edges) {}

  /** Whether each edge leads to a node, and follows the one before it in its list. */
  arePlainSorted(first: number, end: number): boolean {
    const { offsets, targets } = this.edges;
    const nodeCount = offsets.length - 1;
    // Lists are short and uneven, so a branch for each would be mispredicted. Instead the places where the targets fail
    // to rise are counted, and all of them must be starts of lists.
    let falls = 0;
    let strays = 0;
    for (let edge = first, previous = first > 0 ? targets[first - 1] : -1; edge < end; edge++) {
      const target = targets[edge];
      falls += +(target <= previous);
      strays |= +(target >= nodeCount);
      previous = target;
    }
    let { node } = this;
    for (; offsets[node] < end; node++) {
      const start = offsets[node];
      if (start > 0) falls -= +(start < offsets[node + 1]) & +(targets[start] <= targets[start - 1]);
    }
    this.node = node;
    return falls === 0 && strays === 0;
  }

  /** The same by kind and then by target. It marks the kinds that it meets, and counts the pairs of nodes. */
  areSorted(first: number, end: number, kinds: Uint16Array, isUsed: Uint8Array, lastSource: Uint32Array): boolean {
    const { offsets, targets } = this.edges;
    let { node, pairCount } = this;
    for (let edge = first; edge < end; edge++) {
      while (offsets[node + 1] <= edge) node++;
      const target = targets[edge];
      const kind = kinds[edge];
      if (target >= lastSource.length || kind >= isUsed.length) return false;
      if (edge > offsets[node] && (kind - kinds[edge - 1] || target - targets[edge - 1]) <= 0) return false;
      isUsed[kind] = 1;
      pairCount += +(lastSource[target] !== node + 1);
      lastSource[target] = node + 1;
    }
    [this.node, this.pairCount] = [node, pairCount];
    return true;
  }
}

async function readKinds(reader: BlockReader, edges: Edges, kindCount: number): Promise<Edges> {
  const names = await readNames(reader, kindCount);
  const ofEdge = await reader.block(Uint16Array, edges.targets.length);
  const [check, isUsed] = [new EdgeCheck(edges), new Uint8Array(names.length)];
  const lastSource = allocate(Uint32Array, edges.offsets.length - 1, 'The saved result');
  await reader.check(ofEdge.length, BAD_EDGE, (first, end) => check.areSorted(first, end, ofEdge, isUsed, lastSource));
  if (isUsed.includes(0, NO_KIND + 1)) throw reader.invalid('a kind has no edge');
  return { ...edges, kinds: { names, ofEdge, pairCount: check.pairCount } };
}

export async function decodeGraph(reader: BlockReader): Promise<{ edges: Edges; labels: LabelData }> {
  if (reader.kind !== 'Graph') throw reader.wrongKind('Graph');
  const [nodeCount, labelKind, kindCount] = await reader.block(Uint32Array, 3);
  if (nodeCount > MAX_NODES || kindCount > MOST_KINDS) throw reader.invalid('its sizes disagree');
  const labels = await readLabels(reader, labelKind, nodeCount);
  const offsets = await reader.offsets(nodeCount);
  let edges: Edges = { offsets, targets: await reader.block(Uint32Array, offsets[nodeCount]) };
  if (kindCount > 0) edges = await readKinds(reader, edges, kindCount);
  else {
    const check = new EdgeCheck(edges);
    await reader.check(edges.targets.length, BAD_EDGE, (first, end) => check.arePlainSorted(first, end));
  }
  reader.expectEnd();
  return { edges, labels: labels.data };
}
