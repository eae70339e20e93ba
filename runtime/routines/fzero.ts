type Equation = (x: readonly number[]) => readonly number[];
type Sample = readonly [x: number, value: number];

/** As in MATLAB, the search for a change of sign starts this share of the guess away, and widens by √2. */
const FIRST_REACH = 1 / 50;
const MOST_WIDENINGS = 200;
/** Enough for a bisection in every sixth step to cross the whole range of numbers. */
const MOST_STEPS = 13_000;

const changesSign = ([, a]: Sample, [, b]: Sample): boolean => Math.sign(a) * Math.sign(b) <= 0;

/** A side that has left the equation's domain closes in on its edge. */
function bracket(sample: (x: number) => Sample, guess: number): [Sample, Sample] | undefined {
  const centre = sample(guess);
  const sides = [-1, 1].map((direction) => ({ direction, inside: centre, outside: NaN }));
  let reach = FIRST_REACH * (Math.abs(guess) || 1);
  for (let step = 0; step < MOST_WIDENINGS && Number.isFinite(centre[1]); step++) {
    reach *= Math.SQRT2;
    for (const side of sides) {
      const next = sample(
        Number.isNaN(side.outside) ? guess + side.direction * reach : (side.inside[0] + side.outside) / 2,
      );
      if (!Number.isFinite(next[1])) side.outside = next[0];
      else if (changesSign(side.inside, next)) return [side.inside, next];
      else side.inside = next;
    }
  }
  return undefined;
}

/** The secant through the last two points where it stays inside and the interval shrinks fast enough; else bisection. */
function narrow(sample: (x: number) => Sample, [a, b]: readonly Sample[]): Sample {
  let [older, newer, widthBefore] = [a, b, Infinity];
  for (let step = 0; step < MOST_STEPS && a[1] !== 0 && b[1] !== 0; step++) {
    const [middle, width] = [(a[0] + b[0]) / 2, Math.abs(b[0] - a[0])];
    const rounding = 2 * Number.EPSILON * Math.abs(newer[0]);
    if (width <= 2 * rounding || middle === a[0] || middle === b[0]) break;
    let secant = newer[0] - (newer[1] * (newer[0] - older[0])) / (newer[1] - older[1]);
    // A short step may only mean that the other point is steep, so it must be shown to cross the root.
    if (Math.abs(secant - newer[0]) < rounding) secant = newer[0] + Math.sign(middle - newer[0]) * rounding;
    const isSlow = step % 3 === 0 && width > widthBefore / 2;
    if (step % 3 === 0) widthBefore = width;
    [older, newer] = [newer, sample(Math.abs(secant - middle) < width / 2 && !isSlow ? secant : middle)];
    if (Number.isNaN(newer[1])) return newer;
    if (changesSign(a, newer)) b = newer;
    else a = newer;
  }
  return Math.abs(a[1]) <= Math.abs(b[1]) ? a : b;
}

/** From a guess or an interval: the root, the residual there, and 1. If none is found, or only a pole: NaN, Infinity and −6. */
export function fzero(equation: Equation, start: readonly number[]): number[] {
  const sample = (x: number): Sample => [x, equation([x])[0]];
  const first = sample(start[0]);
  const ends =
    first[1] === 0 ? [first, first] : start.length === 2 ? [first, sample(start[1])] : bracket(sample, start[0]);
  const root = ends && changesSign(ends[0], ends[1]) ? narrow(sample, ends) : undefined;
  const isRoot = root && Math.abs(root[1]) <= Math.max(Math.abs(ends![0][1]), Math.abs(ends![1][1]));
  return isRoot ? [...root, 1] : [NaN, Infinity, -6];
}
