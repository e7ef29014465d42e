import { failure } from '../../support/errors.js';
import { formatCount } from '../../support/text.js';
import { mapBytes } from './heap-room.js';
import type { Label } from './label.js';
import type { NodeSpace } from './node-space.js';

/** V8's limit. */
const LARGEST_MAP = 2 ** 24;

/** The labels of some nodes, if there is room for a Map with those as its keys. `wayOut` is the remedy if not. */
export function mapKeys(space: NodeSpace, nodes: Uint32Array, wayOut: string): Label[] {
  if (nodes.length > LARGEST_MAP) {
    const cause = `${formatCount(nodes.length)} nodes are reached, and a Map holds ${formatCount(LARGEST_MAP)}`;
    throw failure('BITWALK_LIMIT', `${cause}; ${wayOut}.`);
  }
  return space.labelsOf(nodes, mapBytes(nodes.length));
}
