import { failure } from '../../support/errors.js';
import { formatCount } from '../../support/text.js';
import type { Label } from './label.js';
import type { NodeSpace } from './node-space.js';

/** V8's limit. */
const LARGEST_MAP = 2 ** 24;
/** A Map has 28 bytes for each place, up to twice the places that it needs, and its old table while it grows. */
const MAP_BYTES_AN_ENTRY = 84;

/** The labels of some nodes, if there is room for a Map with those as its keys. `wayOut` is the remedy if not. */
export function mapKeys(space: NodeSpace, nodes: Uint32Array, wayOut: string): Label[] {
  if (nodes.length > LARGEST_MAP) {
    const cause = `${formatCount(nodes.length)} nodes are reached, and a Map holds ${formatCount(LARGEST_MAP)}`;
    throw failure('BITWALK_LIMIT', `${cause}; ${wayOut}.`);
  }
  return space.labelsOf(nodes, MAP_BYTES_AN_ENTRY * nodes.length);
}
