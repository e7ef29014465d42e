// Exact arithmetic on integers held in doubles.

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
