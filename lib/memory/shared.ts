// Shared memory, and the messages by which users pass what lies in it to their own threads.
import { isPlainObject, isSharedArrayBuffer, wrongType } from '../support/checks.js';
import { checkMemory } from '../support/memory.js';
import { copyArrays, pack, type Packed, unpack } from '../support/posting.js';
import { VERSION } from '../support/version.js';

/**
 * A deep copy of plain data, in which every typed array is on shared memory. Those that were already are kept.
 * It yields after each slice that it copies.
 */
export function onSharedMemory<Data>(data: Data): Generator<void, Data> {
  return copyArrays(data, ({ buffer, byteLength }) => {
    if (isSharedArrayBuffer(buffer)) return undefined;
    checkMemory(byteLength, 'Moving the result to shared memory');
    return new SharedArrayBuffer(byteLength);
  });
}

export interface SharedMessage<Type extends string, Parts> {
  readonly type: Type;
  readonly version: string;
  readonly parts: Packed<Parts>;
}

/** What a `toShared` returns, for parts that {@link onSharedMemory} gave. It has objects of its own around them. */
export function sharedMessage<Type extends string, Parts>(type: Type, parts: Parts): SharedMessage<Type, Parts> {
  return { type, version: VERSION, parts: pack(parts) };
}

/**
 * The parts of a message, for a `fromShared`. It refuses the wrong message, or one that went through JSON, and does not
 * read the arrays. `owner` is what should have made it, as in "an index".
 */
export function openSharedMessage<Type extends string, Parts>(
  message: SharedMessage<Type, Parts>,
  type: Type,
  owner: string,
): Parts {
  const expected = `what ${owner}'s toShared returned in bitwalk ${VERSION}, passed on by postMessage`;
  if (message?.type !== type || message.version !== VERSION || !isPlainObject(message.parts)) {
    throw wrongType('message', expected, message);
  }
  try {
    return unpack<Parts>(message.parts);
  } catch {
    throw wrongType('message', expected, message);
  }
}
