/** Values for variables without a guess. Most are positive, and shares and hours lie below 1. */
const FILLERS = [1, 0.5, 0.1, 0.9, 2, 10, -0.5, -2, 1e3, 1e-3];

const SCATTERED_STARTS = 200;
/** How far they lie from the guess, in logarithms: from about 20% to a factor of about 200. */
const REACH = { first: 0.2, attemptsPerUnit: 40 };
/** What they scatter around, for a variable without a guess. */
const TYPICAL = 0.5;

/** The fractional parts of the multiples of an irrational number: evenly spread over [0, 1), and the same in every run. */
function spread(attempt: number, index: number): number {
  return (attempt * Math.sqrt(index + 2.1)) % 1;
}

/**
 * Other points to start from when a guess leads nowhere, the nearest to it first. A zero is taken as no guess at all.
 * The scattered ones give each variable its own value, which terms such as log(y - c) need.
 */
export function* otherStarts(guess: Float64Array): Generator<Float64Array> {
  const isMissing = (value: number): boolean => value === 0 || !Number.isFinite(value);
  if (guess.some(isMissing)) {
    for (const filler of FILLERS) yield guess.map((value) => (isMissing(value) ? filler : value));
  }
  for (let attempt = 1; attempt <= SCATTERED_STARTS; attempt++) {
    const reach = REACH.first + attempt / REACH.attemptsPerUnit;
    yield guess.map((value, j) => {
      const factor = Math.exp(reach * (2 * spread(attempt, j) - 1));
      return (isMissing(value) ? TYPICAL : value) * factor;
    });
    if (attempt % 4 === 0 && attempt / 4 <= FILLERS.length) yield guess.map(() => FILLERS[attempt / 4 - 1]);
  }
}
