// What a Relation and a ReachIndex both answer, and the checks of those calls.
import { IncompatibleDimensionException } from '../../bits/shape.js';
import { checkArrayLike, checkIndex, checkOptions, isTypedArray } from '../../support/checks.js';
import { allocate } from '../../support/memory.js';
import type { Label } from '../labels/label.js';
import { ignoresUnknown } from '../sets/given-nodes.js';

/** Options of {@link Reachability.has}. */
export interface HasOptions {
  /** Whether a label that names no node gives false. Without it, such a label throws `BITWALK_UNKNOWN_NODE`. */
  ignoreUnknown?: boolean | undefined;
}

/** A set of pairs of nodes that can be asked about one pair at a time: a {@link Relation} or a {@link ReachIndex}. */
export interface Reachability<L extends Label = Label> {
  /** The number of nodes. */
  readonly nodeCount: number;
  /** Whether the pair (a, b) holds. */
  has(a: Label, b: Label, options?: HasOptions): boolean;
  /** As {@link Reachability.has}, by index, which spares looking the labels up. */
  hasIndex(i: number, j: number): boolean;
  /** {@link Reachability.hasIndex} for each `sources[i]` and `targets[i]`: 1 where the pair holds, and else 0. */
  hasMany(sources: ArrayLike<number>, targets: ArrayLike<number>): Uint8Array;
  /** Whether a node has this label. */
  hasNode(label: Label): boolean;
  /** The index of a node. An unknown label throws `BITWALK_UNKNOWN_NODE`. */
  indexOf(label: Label): number;
  /** The label of the node at an index. */
  labelOf(index: number): L;
}

/** Checks the options of `has`. */
export function hasIgnoresUnknown(options: HasOptions | undefined): boolean {
  return options !== undefined && ignoresUnknown(checkOptions(options, ['ignoreUnknown']));
}

/** A loop that sees one kind of array is several times as quick as the general one. */
function areAllBelow(values: Uint32Array, bound: number): boolean {
  for (let i = 0; i < values.length; i++) if (values[i] >= bound) return false;
  return true;
}

function checkIndices(name: string, nodes: ArrayLike<number>, nodeCount: number): void {
  if (isTypedArray(nodes, Uint32Array) && areAllBelow(nodes, nodeCount)) return;
  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i];
    if (!(Number.isInteger(node) && node >= 0 && node < nodeCount)) checkIndex(`${name}[${i}]`, node, nodeCount);
  }
}

/** Checks that `sources[i]` and `targets[i]` are pairs of nodes' indices. */
export function checkIndexPairs(nodeCount: number, sources: ArrayLike<number>, targets: ArrayLike<number>): void {
  checkArrayLike('sources', sources);
  checkArrayLike('targets', targets);
  if (sources.length !== targets.length) {
    throw new IncompatibleDimensionException(`There are ${sources.length} sources, but ${targets.length} targets`);
  }
  checkIndices('sources', sources, nodeCount);
  checkIndices('targets', targets, nodeCount);
}

/** Checks the arguments of `hasMany`, and gives the zeroed array for its answers. */
export function newAnswers(nodeCount: number, sources: ArrayLike<number>, targets: ArrayLike<number>): Uint8Array {
  checkIndexPairs(nodeCount, sources, targets);
  return allocate(Uint8Array, sources.length, 'The answers');
}
