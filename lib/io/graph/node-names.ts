// The `names` option: labels nodes by what the file calls them, and not by its ids.
import type { Edges } from '../../graph/core/adjacency.js';
import { checkHeapRoom } from '../../graph/labels/heap-room.js';
import { LabelBuilder } from '../../graph/labels/label-builder.js';
import type { Labels } from '../../graph/labels/labels.js';
import { allocate, checkMemory } from '../../support/memory.js';
import { describe } from '../../support/text.js';
import { ambiguous, bad } from '../text/fault.js';
import type { NodeTexts } from './node-texts.js';
import type { GraphSink } from './sink.js';
import { MOST_WILDCARDS, tellJobsApart } from './wildcards.js';

const WHAT = 'Naming the nodes';
/** What a node's wildcards may take on the heap. */
const JOB_BYTES = 40 * MOST_WILDCARDS;

/**
 * A name of several lines, as cmake gives a target with aliases, is its first line, unless another node has that too.
 * Then it is all of them, with spaces between. Returns the labels, or the first two nodes that share a name.
 */
function labelsOf(count: number, linesOf: (node: number) => string[]): Labels | [number, number] {
  const [firstLines, uses, labels] = [new LabelBuilder(), allocate(Uint32Array, count, WHAT), new LabelBuilder()];
  for (let node = 0; node < count; node++) uses[firstLines.add(linesOf(node)[0])]++;
  for (let node = 0; node < count; node++) {
    const lines = linesOf(node);
    const other = labels.add(uses[firstLines.add(lines[0])] > 1 ? lines.join(' ') : lines[0]);
    if (other !== node) return [other, node];
  }
  return labels.finish();
}

/** The new labels. A node with no name keeps its id. */
export function labelsByName(sink: GraphSink, names: NodeTexts, edges: Edges): Labels {
  const { labels: ids } = sink;
  if (names.texts.count === 0 && ids.count > 0) throw bad('the names option is given, but no node has a name');
  const linesOf = (node: number): string[] =>
    names
      .of(node)
      ?.trim()
      .split(/[\r\n]+/)
      .map((line) => line.trim())
      .filter(Boolean) ?? [String(ids.at(node))];
  let labels = labelsOf(ids.count, linesOf);
  if (Array.isArray(labels)) {
    sink.spend(MOST_WILDCARDS * edges.targets.length);
    const bytes = 4 * names.texts.byteLength + JOB_BYTES * ids.count;
    for (const check of [checkMemory, checkHeapRoom]) check(bytes, WHAT);
    const lines = Array.from({ length: ids.count }, (_, node) => linesOf(node));
    tellJobsApart(lines, edges);
    labels = labelsOf(ids.count, (node) => lines[node]);
  }
  if (!Array.isArray(labels)) return labels;
  const [one, other] = labels.map((node) => describe(ids.at(node)));
  const name = describe(linesOf(labels[0]).join(' '));
  throw ambiguous(`the nodes ${one} and ${other} share the name ${name}; rename one, or leave out the names option`);
}
