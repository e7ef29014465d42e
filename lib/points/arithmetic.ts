// Exact arithmetic on integers held in doubles.

/** `value` modulo `modulus`, from 0 up, for |value| ≤ 2⁵². The `%` of doubles is a slow library call. */
export function modulo(value: number, modulus: number): number {
  return value - Math.floor(value / modulus) * modulus;
}

/** a · b modulo `modulus`, for a and b from 0 to 2³² and a modulus up to 2³². */
export function multiplyModulo(a: number, b: number, modulus: number): number {
  const product = a * b;
  if (product <= 2 ** 52) return modulo(product, modulus);
  const high = Math.floor(b / 65536);
  return modulo(modulo(a * high, modulus) * 65536 + a * (b - high * 65536), modulus);
}

/** Any safe integer modulo `modulus`, from 0 up. */
export function residue(value: number, modulus: number): number {
  return ((value % modulus) + modulus) % modulus;
}

export function powerModulo(base: number, exponent: number, modulus: number): number {
  let power = 1 % modulus;
  for (let square = residue(base, modulus); exponent > 0; exponent = Math.floor(exponent / 2)) {
    if (exponent % 2 === 1) power = multiplyModulo(power, square, modulus);
    square = multiplyModulo(square, square, modulus);
  }
  return power;
}

/** base^exponent for a base of 2 or more, exact up to 2⁵³. Engines need not round `**` alike. */
export function integerPower(base: number, exponent: number): number {
  let power = 1;
  for (let i = 0; i < exponent && power < Infinity; i++) power *= base;
  return power;
}

/** The least k with base^k ≥ count. */
export function digitsToCount(base: number, count: number): number {
  let k = 0;
  for (let power = 1; power < count; power *= base) k++;
  return k;
}

/** The largest k with base^k ≤ limit. */
export function digitsWithin(base: number, limit: number): number {
  let k = 0;
  for (let power = base; power <= limit; power *= base) k++;
  return k;
}

export function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

export function isPrime(n: number): boolean {
  for (let divisor = 2; divisor * divisor <= n; divisor++) if (n % divisor === 0) return false;
  return n >= 2;
}
