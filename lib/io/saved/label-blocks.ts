// The labels of the nodes in a saved result. The file's own first block gives their kind and their count.
import { isUtf8 } from 'node:buffer';
import { adoptLabels } from '../../graph/labels/adopt-labels.js';
import { decodeLabel, encodeLabel, NUMBER_MARK, roomFor } from '../../graph/labels/label-bytes.js';
import { Labels } from '../../graph/labels/labels.js';
import { runInTurns } from '../../support/pacer.js';
import type { BlockReader, Payload } from './blocks.js';

/** A kind's number in the file is its position here. */
const LABEL_KINDS = ['indices', 'ordinals', 'table'] as const;
const ZERO = 0x30;
/** JavaScript prints a whole number of up to so many digits as it was written. */
const EXACT_DIGITS = 15;

/** The number that a file must store for `readLabels`. */
export function labelKindOf(labels: Labels): number {
  return LABEL_KINDS.indexOf(labels.data.kind);
}

/** Labels that only count the nodes take no blocks. */
export function labelBlocks({ data }: Labels): Payload[] {
  return data.kind === 'table' ? [data.offsets, data.bytes] : [];
}

/** Reads and checks what `labelBlocks` wrote. `labelKind` is the number that `labelKindOf` gave. */
export async function readLabels(reader: BlockReader, labelKind: number, count: number): Promise<Labels> {
  const kind = LABEL_KINDS.at(labelKind);
  if (!kind) throw reader.invalid('the kind of its labels is unknown');
  return kind === 'table' ? readLabelTable(reader, count) : Labels[kind](count);
}

/** Whether these are the bytes that their label encodes to. Other bytes would give a label that cannot be found again. */
function isCanonical(bytes: Uint8Array, start: number, end: number): boolean {
  const label = decodeLabel(bytes, start, end);
  const room = roomFor(label);
  return Buffer.compare(room.subarray(0, encodeLabel(label, room)), bytes.subarray(start, end)) === 0;
}

function isWholeNumber(bytes: Uint8Array, start: number, end: number): boolean {
  const digits = end - start - 1;
  if (bytes[start] !== NUMBER_MARK || digits < 1 || digits > EXACT_DIGITS) return false;
  for (let at = start + 1; at < end; at++) if ((bytes[at] - ZERO) >>> 0 > 9) return false;
  return digits === 1 || bytes[start + 1] !== ZERO;
}

/** Whether some labels are all canonical. Few need decoding to tell. */
function areCanonical(bytes: Uint8Array, offsets: Uint32Array, first: number, end: number): boolean {
  // Any part of valid UTF-8 is valid, unless it is cut inside a character.
  let isText = isUtf8(bytes.subarray(offsets[first], offsets[end]));
  for (let index = first; isText && index < end; index++) isText = (bytes[offsets[index]] & 0xc0) !== 0x80;
  for (let index = first; !isText && index < end; index++) {
    const start = offsets[index];
    const stop = offsets[index + 1];
    if (isWholeNumber(bytes, start, stop) || isUtf8(bytes.subarray(start, stop))) continue;
    if (!isCanonical(bytes, start, stop)) return false;
  }
  return true;
}

async function readLabelTable(reader: BlockReader, count: number): Promise<Labels> {
  const offsets = await reader.offsets(count);
  const bytes = await reader.block(Uint8Array, offsets[count]);
  await reader.check(count, 'a label is malformed', (first, end) => areCanonical(bytes, offsets, first, end));
  const labels = await runInTurns(adoptLabels(bytes, offsets));
  if (typeof labels === 'number') throw reader.invalid(`label ${labels} is repeated`);
  return labels;
}
