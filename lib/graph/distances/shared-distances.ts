import type { Packed } from '../../support/posting.js';
import type { SharedParts } from '../labels/shared-nodes.js';
import type { DistanceData } from './distance-data.js';

/** An index of distances on its way to another thread. Its contents are not public, and suit only the release that made them. */
export interface SharedDistanceIndex {
  /** Marks the message. */
  readonly type: 'bitwalk.SharedDistanceIndex';
  /** @internal */
  readonly version: string;
  /** @internal */
  readonly parts: Packed<SharedParts<DistanceData>>;
}
