// Argument checks. Each returns early, and builds its message only on failure.
import { type BitwalkError, failure } from './errors.js';
import { describe } from './text.js';

export function wrongType(name: string, expected: string, value: unknown): BitwalkError {
  return failure('BITWALK_INVALID_TYPE', `${name} must be ${expected}, but got ${describe(value)}`);
}

export function outOfRange(name: string, expected: string, value: unknown): BitwalkError {
  return failure('BITWALK_OUT_OF_RANGE', `${name} must be ${expected}, but got ${describe(value)}`);
}

function badNumber(name: string, expected: string, value: unknown): BitwalkError {
  return (typeof value === 'number' ? outOfRange : wrongType)(name, expected, value);
}

/** An integer from `min` to `max`, both included. */
export function checkInteger(name: string, value: unknown, min = 0, max = Number.MAX_SAFE_INTEGER): number {
  if (Number.isInteger(value) && (value as number) >= min && (value as number) <= max) return value as number;
  const unbounded = max === Number.MAX_SAFE_INTEGER && !(typeof value === 'number' && value > max);
  throw badNumber(name, unbounded ? `an integer of at least ${min}` : `an integer from ${min} to ${max}`, value);
}

/** A position among `length` things. */
export function checkIndex(name: string, value: unknown, length: number): number {
  if (Number.isInteger(value) && (value as number) >= 0 && (value as number) < length) return value as number;
  throw badNumber(name, length > 0 ? `an integer from 0 to ${length - 1}` : 'a position, and there are none', value);
}

/** A count that may pass 2⁵³, given as a safe integer or a bigint. */
export function checkBigCount(name: string, value: unknown): bigint {
  if (Number.isSafeInteger(value) && (value as number) >= 0) return BigInt(value as number);
  if (typeof value !== 'bigint') throw badNumber(name, 'a safe integer of at least 0, or a bigint', value);
  if (value < 0n) throw outOfRange(name, 'at least 0', value);
  return value;
}

export function checkFinite(name: string, value: unknown): number {
  if (Number.isFinite(value)) return value as number;
  throw badNumber(name, 'a finite number', value);
}

export function checkPositive(name: string, value: unknown): number {
  if (Number.isFinite(value) && (value as number) > 0) return value as number;
  throw badNumber(name, 'a finite number above 0', value);
}

/** A number from `min` to `max`, both included. */
export function checkBetween(name: string, value: unknown, min: number, max: number): number {
  if (typeof value === 'number' && value >= min && value <= max) return value;
  throw badNumber(name, `a number from ${min} to ${max}`, value);
}

export function checkBoolean(name: string, value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  throw wrongType(name, 'true or false', value);
}

export function checkChoice<T extends string>(name: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw outOfRange(name, `one of ${choices.join(', ')}`, value);
}

// `instanceof` refuses a built-in value from another realm, such as a `vm` context or a Jest test. These accept it.

function hasTag(value: unknown, tag: string): boolean {
  return typeof value === 'object' && (value as { [Symbol.toStringTag]?: string } | null)?.[Symbol.toStringTag] === tag;
}

export function isMap(value: unknown): value is ReadonlyMap<unknown, unknown> {
  return value instanceof Map || hasTag(value, 'Map');
}

export function isSet(value: unknown): value is ReadonlySet<unknown> {
  return value instanceof Set || hasTag(value, 'Set');
}

export function isSharedArrayBuffer(value: unknown): value is SharedArrayBuffer {
  return hasTag(value, 'SharedArrayBuffer');
}

/** Whether a value is a typed array of one kind, as in `isTypedArray(out, Float64Array)`. A Buffer is a Uint8Array. */
export function isTypedArray<View extends ArrayBufferView>(
  value: unknown,
  Kind: { readonly prototype: View; new (length: number): unknown },
): value is View {
  return value instanceof Kind || (ArrayBuffer.isView(value) && hasTag(value, Kind.name));
}

/** Whether a value is an object literal, or an object with no prototype. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Whether a value is an array, a typed array or another object with a length. Strings are not. */
export function isArrayLike(value: unknown): value is ArrayLike<unknown> {
  return typeof value === 'object' && value !== null && Number.isSafeInteger((value as ArrayLike<unknown>).length);
}

export function checkArrayLike(name: string, value: unknown): void {
  if (!isArrayLike(value) || value.length < 0) throw wrongType(name, 'an array or a typed array', value);
}

/** The place of the options in a call that has none. Any that are given are refused, so that none is silently ignored. */
export type NoOptions = Record<string, never>;

/** A value that is no object passes, such as the index that `map` hands to its callback, or an edge's weight. */
export function refuseOptions(options: NoOptions | undefined): void {
  if (typeof options === 'object' && options !== null) checkOptions(options, []);
}

/** An optional options object. An unknown key is refused, because a misspelt option would silently do nothing. */
export function checkOptions<T extends object>(options: T | undefined, known: readonly (keyof T)[]): Partial<T> {
  if (options === undefined) return {};
  if (typeof options !== 'object' || options === null) throw wrongType('options', 'an object', options);
  for (const key in options) {
    if (!known.includes(key)) {
      throw failure(
        'BITWALK_INVALID_TYPE',
        `Unknown option ${describe(key)}; the options are ${known.join(', ') || 'none'}`,
      );
    }
  }
  return options;
}
