// What a method of answering a question about all pairs provides.
import type { CompressedRows } from '../../rows/compressed-rows.js';
import type { Progress } from '../../support/progress.js';
import type { Layout } from './relation-data.js';
import type { RowMaker } from './row-maker.js';

export type MakeRows = (maker: RowMaker, progress: Progress) => CompressedRows;

export interface Method {
  /** Only 'walks' costs more as k grows, and for a large k it is far slower in stripes than whole. */
  readonly method: 'closure' | 'periodic' | 'walks';
  readonly rowCount: number;
  readonly layout: Layout | undefined;
  readonly makeRows: MakeRows;
  /** Lets later work reuse the plan's memory. No rows can be made after this. */
  readonly giveBack?: () => void;
}
