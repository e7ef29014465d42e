// Saves results. They do not change, so their arrays are written where they lie, a slice at a time.
import type { JobOptions } from '../../jobs/job.js';
import { writeAtomically } from '../atomic-file.js';
import type { Turn } from '../writing/turn.js';

export { encodeDistances } from './distance-file.js';
export { encodeGraph } from './graph-file.js';
export { encodeIndex } from './index-file.js';
export { encodeMatrix } from './matrix-file.js';
export { encodeRelation } from './relation-file.js';

/** `roughBytes` serves only to report progress. */
export async function save(
  file: string,
  chunks: AsyncIterable<Uint8Array>,
  roughBytes: number,
  { signal, onProgress }: JobOptions,
  turn: Turn,
): Promise<void> {
  async function* reported(): AsyncGenerator<Uint8Array> {
    let written = 0;
    for await (const chunk of chunks) {
      yield chunk;
      written += chunk.length;
      if (written < roughBytes) onProgress?.(written / roughBytes);
    }
  }
  await writeAtomically(file, reported(), signal, turn);
  onProgress?.(1);
}
