// Engines may round Math.exp and Math.log differently, and a seed must give the same draws in all of them.
// These use only operations that IEEE 754 defines exactly.

/** eˣ for x ≤ 0, to about 15 digits. */
export function portableExp(x: number): number {
  let scale = 1;
  for (; x < -0.5 * Math.LN2; x += Math.LN2) scale *= 0.5;
  let sum = 1;
  for (let k = 14; k > 0; k--) sum = 1 + (sum * x) / k;
  return scale * sum;
}

/** ln x for 0 < x ≤ 1, to about 15 digits. */
export function portableLog(x: number): number {
  let doublings = 0;
  for (; x < Math.SQRT1_2; x *= 2) doublings++;
  const t = (x - 1) / (x + 1);
  let sum = 0;
  for (let k = 23; k > 0; k -= 2) sum = 1 / k + sum * t * t;
  return 2 * t * sum - doublings * Math.LN2;
}
