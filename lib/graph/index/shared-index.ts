import type { Packed } from '../../support/posting.js';
import type { SharedParts } from '../labels/shared-nodes.js';
import type { IndexData } from './index-data.js';

/** An index on its way to another thread. Its contents are not public, and suit only the release that made them. */
export interface SharedIndex {
  /** Marks the message. */
  readonly type: 'bitwalk.SharedIndex';
  /** @internal */
  readonly version: string;
  /** @internal */
  readonly parts: Packed<SharedParts<IndexData>>;
}
