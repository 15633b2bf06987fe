/** A number as the sum of two doubles, which carries twice their digits. */
type Wide = readonly [high: number, low: number];

function halves(value: number): Wide {
  const scaled = (2 ** 27 + 1) * value;
  const high = scaled - (scaled - value);
  return [high, value - high];
}

/** Dekker's product. */
function times([a, restOfA]: Wide, [b, restOfB]: Wide): Wide {
  const [[a1, a2], [b1, b2], product] = [halves(a), halves(b), a * b];
  const error = a1 * b1 - product + a1 * b2 + a2 * b1 + a2 * b2 + (a * restOfB + restOfA * b);
  const high = product + error;
  return [high, error - (high - product)];
}

/**
 * Node's own power often misses the nearest double by one digit, and Java's rarely does.
 * Whole exponents, as in compound interest, are therefore computed wide.
 */
export function doublePower(base: number, exponent: number): number {
  const rough = base ** exponent;
  const size = Math.abs(rough);
  if (!Number.isSafeInteger(exponent) || !(size > 1e-140 && size < 1e140) || exponent === 0)
    return rough;
  let [result, square]: [Wide, Wide] = [
    [1, 0],
    [base, 0],
  ];
  for (let left = Math.abs(exponent); left > 0; left = Math.floor(left / 2)) {
    if (left % 2 === 1) result = times(result, square);
    square = times(square, square);
  }
  if (exponent > 0) return result[0];
  const guess = 1 / result[0];
  const [high, low] = times(result, [guess, 0]);
  return guess + guess * (1 - high - low);
}
