import type { Packed } from '../../support/posting.js';
import type { LabelData } from '../labels/labels.js';
import type { IndexData } from './index-data.js';

/** An index on its way to another thread. Its contents are not public, and suit only the release that made them. */
export interface SharedIndex {
  /** Marks the message. */
  readonly type: 'bitwalk.SharedIndex';
  /** @internal */
  readonly version: string;
  /** @internal */
  readonly parts: Packed<{ data: IndexData; labels: LabelData }>;
}
