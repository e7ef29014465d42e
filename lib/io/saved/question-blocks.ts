// The question that a saved relation answers. Format version 2 added it, and version 3 patterns.
import type { PairsQuestion } from '../../graph/pairs/question.js';
import type { BlockReader, Payload } from './blocks.js';

/** A kind's number in the file is its position here. A relation that came from a version 1 file has none. */
const KINDS = [undefined, 'closure', 'withinHops', 'exactWalks', 'pattern'] as const;
/** V8 holds no bigint of more than 2³⁰ bits. */
const MOST_BYTES_OF_K = 2 ** 27;

/** The fewest bytes that hold k, lowest first. */
function bytesOf(k: bigint): Uint8Array {
  const digits = k === 0n ? '' : k.toString(16);
  return Buffer.from(digits.length % 2 === 0 ? digits : `0${digits}`, 'hex').reverse();
}

export function questionBlocks(question: PairsQuestion | undefined): Payload[] {
  // A pattern's text takes the place of k. UTF-16 holds any string, even half of a surrogate pair.
  const k = question?.kind === 'pattern' ? Buffer.from(question.pattern, 'utf16le') : bytesOf(question?.k ?? 0n);
  return [Uint32Array.of(KINDS.indexOf(question?.kind), question?.reflexive ? 1 : 0, k.length), k];
}

export async function readQuestion(reader: BlockReader): Promise<PairsQuestion | undefined> {
  const [kindNumber, reflexive, bytesOfK] = await reader.block(Uint32Array, 3);
  const kind = KINDS.at(kindNumber);
  const mostReflexive = kind === 'closure' || kind === 'withinHops' ? 1 : 0;
  const mostBytes = kind === undefined || kind === 'closure' ? 0 : MOST_BYTES_OF_K;
  if (kindNumber >= KINDS.length || reflexive > mostReflexive || bytesOfK > mostBytes) {
    throw reader.invalid('its question is malformed');
  }
  const bytes = Buffer.from(await reader.block(Uint8Array, bytesOfK));
  if (kind === 'pattern') return { kind, pattern: bytes.toString('utf16le') };
  const k = BigInt(`0x0${bytes.reverse().toString('hex')}`);
  if (kind === undefined) return undefined;
  if (kind === 'closure') return { kind, reflexive: reflexive === 1 };
  return kind === 'withinHops' ? { kind, k, reflexive: reflexive === 1 } : { kind, k };
}
