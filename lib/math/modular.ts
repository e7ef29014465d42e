// Exact modular arithmetic on integers held in doubles.

/** `value` modulo `modulus`, from 0 up, for |value| ≤ 2⁵². The `%` of doubles is a slow library call. */
export function modulo(value: number, modulus: number): number {
  return value - Math.floor(value / modulus) * modulus;
}

/** a · b modulo `modulus`, for a and b from 0 to 2³² and a modulus up to 2³². */
export function multiplyModulo(a: number, b: number, modulus: number): number {
  const product = a * b;
  if (product <= 1 / Number.EPSILON) return modulo(product, modulus);
  const high = Math.floor(b / 65536);
  return modulo(modulo(a * high, modulus) * 65536 + a * (b - high * 65536), modulus);
}

/** Any safe integer modulo `modulus`, from 0 up. */
export function residue(value: number, modulus: number): number {
  return ((value % modulus) + modulus) % modulus;
}

/** base^exponent modulo `modulus`, for a modulus up to 2³². */
export function powerModulo(base: number, exponent: number, modulus: number): number {
  let power = 1 % modulus;
  for (let square = residue(base, modulus); exponent > 0; exponent = Math.floor(exponent / 2)) {
    if (exponent % 2 === 1) power = multiplyModulo(power, square, modulus);
    square = multiplyModulo(square, square, modulus);
  }
  return power;
}
