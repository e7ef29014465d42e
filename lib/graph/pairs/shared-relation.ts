import type { Packed } from '../../support/posting.js';
import type { SharedParts } from '../labels/shared-nodes.js';
import type { RelationData } from './relation-data.js';

/** A relation on its way to another thread. Its contents are not public, and suit only the release that made them. */
export interface SharedRelation {
  /** Marks the message. */
  readonly type: 'bitwalk.SharedRelation';
  /** @internal */
  readonly version: string;
  /** @internal */
  readonly parts: Packed<SharedParts<RelationData>>;
}
