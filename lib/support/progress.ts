/** Receives the share of some work that is done, from 0 to 1. */
export type Progress = (fraction: number) => void;

export const noProgress: Progress = () => {};

/** The progress of a step that takes the whole from `from` to `to`. */
export function partOf(progress: Progress, from: number, to: number): Progress {
  return progress === noProgress ? noProgress : (fraction) => progress(from + fraction * (to - from));
}
