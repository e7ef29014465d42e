// Plain data on its way between threads. V8 posts a typed array's offset and length as 32 bits each, so one that
// reaches past 4 GiB arrives cut, without an error. A buffer arrives whole. So every array travels as its buffer and
// three plain fields, whatever its size: a crossing that forgets either half then fails on the smallest test.
import { isPlainObject } from './checks.js';
import { copyBytes } from './pacer.js';

const ARRAY_TYPES = {
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
};

export type TypedArray = InstanceType<(typeof ARRAY_TYPES)[keyof typeof ARRAY_TYPES]>;

interface PostedArray {
  readonly postedArray: keyof typeof ARRAY_TYPES;
  readonly buffer: ArrayBufferLike;
  readonly byteOffset: number;
  readonly length: number;
}

declare const packedFrom: unique symbol;

/** What {@link pack} makes of `Data`. Only {@link unpack} can read it. */
export interface Packed<Data> {
  readonly [packedFrom]: Data;
}

function isArray(value: unknown): value is TypedArray {
  return ArrayBuffer.isView(value) && 'length' in value;
}

function isPostedArray(value: unknown): value is PostedArray {
  return isPlainObject(value) && 'postedArray' in value;
}

function arrayOn({ postedArray, buffer, byteOffset, length }: PostedArray): TypedArray {
  // JSON turns a buffer into {}, of which a constructor would make an empty array.
  if (typeof buffer.byteLength !== 'number') throw new TypeError('An array came without its buffer');
  return new ARRAY_TYPES[postedArray](buffer as ArrayBuffer, byteOffset, length);
}

/** Copies arrays and plain objects, with a replacement for each item that is chosen. One met twice is replaced once. */
function replaceAll<Item>(
  data: unknown,
  isChosen: (value: unknown) => value is Item,
  replace: (item: Item) => unknown,
): unknown {
  const replacements = new Map<Item, unknown>();
  const copy = (value: unknown): unknown => {
    if (isChosen(value)) {
      if (!replacements.has(value)) replacements.set(value, replace(value));
      return replacements.get(value);
    }
    if (Array.isArray(value)) return value.map(copy);
    if (!isPlainObject(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, copy(field)]));
  };
  return copy(data);
}

/** Makes plain data fit for `postMessage` or `workerData`. No array is copied. */
export function pack<Data>(data: Data): Packed<Data> {
  return replaceAll(data, isArray, (array): PostedArray => {
    const { buffer, byteOffset, length } = array;
    return { postedArray: array[Symbol.toStringTag], buffer, byteOffset, length };
  }) as Packed<Data>;
}

export function unpack<Data>(packed: Packed<Data>): Data {
  return replaceAll(packed, isPostedArray, arrayOn) as Data;
}

/** Every value inside plain data that is not itself an array or a plain object. */
export function* leavesOf(data: unknown): Generator<unknown> {
  if (!Array.isArray(data) && !isPlainObject(data)) yield data;
  else for (const field of Object.values(data)) yield* leavesOf(field);
}

/**
 * A deep copy of plain data. A typed array is copied into the buffer that `bufferFor` gives it, or kept if it gets
 * none. It yields after each slice that it copies.
 */
export function* copyArrays<Data>(
  data: Data,
  bufferFor: (array: TypedArray) => ArrayBufferLike | undefined,
): Generator<void, Data> {
  const copies = new Map<TypedArray, TypedArray>();
  for (const array of leavesOf(data)) {
    if (!isArray(array) || copies.has(array)) continue;
    const buffer = bufferFor(array);
    if (!buffer) continue;
    yield* copyBytes(buffer, array);
    copies.set(array, arrayOn({ postedArray: array[Symbol.toStringTag], buffer, byteOffset: 0, length: array.length }));
  }
  return replaceAll(data, isArray, (array) => copies.get(array) ?? array) as Data;
}
