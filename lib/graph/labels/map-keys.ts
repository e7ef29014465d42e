import { failure } from '../../support/errors.js';
import { formatCount } from '../../support/text.js';
import { mapBytes } from './heap-room.js';
import type { Label } from './label.js';
import type { NodeSpace } from './node-space.js';

/** V8's limit. */
const LARGEST_MAP = 2 ** 24;

/** Refuses more nodes than a Map can have as its keys. `wayOut` is the remedy. */
export function checkMapSize(size: number, wayOut: string): void {
  if (size <= LARGEST_MAP) return;
  const cause = `${formatCount(size)} nodes are reached, and a Map holds ${formatCount(LARGEST_MAP)}`;
  throw failure('BITWALK_LIMIT', `${cause}; ${wayOut}.`);
}

/** The labels of some nodes, if there is room for a Map with those as its keys. */
export function mapKeys(space: NodeSpace, nodes: Uint32Array, wayOut: string): Label[] {
  checkMapSize(nodes.length, wayOut);
  return space.labelsOf(nodes, mapBytes(nodes.length));
}
