import type { PointSetFormat } from '../../io/points/detect.js';

/** The flags of `bitwalk points`, as parsed. */
export interface PointFlags {
  points?: number;
  dimension?: number;
  from?: number;
  multiplier?: number;
  vector?: number[];
  permute?: boolean;
  format?: PointSetFormat;
  gray: boolean;
  randomize?: 'shift' | 'lms' | 'striped' | 'nested';
  seed?: number;
  transform?: 'antithetic' | 'baker';
  header?: boolean;
  svg?: boolean;
  axes?: number[];
}
