import { checkIndex, wrongType } from '../support/checks.js';
import { failure } from '../support/errors.js';
import { checkMemory } from '../support/memory.js';
import { describe, formatCount } from '../support/text.js';
import type { Label } from './label.js';
import type { Labels } from './labels.js';

/** A slot in an array, and a short string. */
const BYTES_A_LISTED_LABEL = 32;
/** V8 ends the process, with no error to catch, a little past this length. */
const LONGEST_LIST = 100_000_000;

/** What a graph and a relation share: nodes numbered from 0, each with a label. */
export abstract class LabelledNodes {
  /** The number of nodes. */
  readonly nodeCount: number;
  /** @internal */
  labels: Labels;

  /** @internal */
  protected constructor(labels: Labels) {
    this.labels = labels;
    this.nodeCount = labels.count;
  }

  /** Whether a node has this label. */
  hasNode(label: Label): boolean {
    return this.labels.find(label) >= 0;
  }

  /** The index of a node. An unknown label throws `BITWALK_UNKNOWN_NODE`, here and in every query. */
  indexOf(label: Label): number {
    const index = this.labels.find(label);
    if (index >= 0) return index;
    if (typeof label !== 'string' && typeof label !== 'number')
      throw wrongType('A node', 'a string or a number', label);
    throw failure('BITWALK_UNKNOWN_NODE', `Unknown node ${describe(label)}`);
  }

  /** The label of the node at an index. */
  labelOf(index: number): Label {
    return this.labels.at(checkIndex('index', index, this.nodeCount));
  }

  /** @internal */
  protected labelsOf(nodes: Uint32Array): Label[] {
    checkListLength(nodes.length);
    const labels: Label[] = [];
    for (const node of nodes) labels.push(this.labels.at(node));
    return labels;
  }
}

export function checkListLength(length: number): void {
  const what = `A list of ${formatCount(length)} labels`;
  if (length > LONGEST_LIST) throw failure('BITWALK_LIMIT', `${what} is longer than an array can be; use pairs().`);
  checkMemory(length * BYTES_A_LISTED_LABEL, what);
}
