// What to tell a user whose model projection could not solve.

import { SaddlepathError } from "../core/errors.js";
import { counted, inWords, short } from "../core/names.js";
import { rowOf } from "../linalg/views.js";
import { dot } from "../optimize/objective.js";
import type { Setup } from "./attempt.js";
import type { Continued } from "./continuation.js";
import { deviationOf, type Economy } from "./economy.js";
import { suitsPiecewise } from "./failures.js";
import type { Choices } from "./search.js";

/** A hint stays this far inside what was reached, since the grid that it leads to is finer than continuation's. */
const SAFETY = 0.6;

/** A deviation from this size on may be a percentage. */
const LEAST_PERCENTAGE = 0.1;

/** A first-order standard deviation of this share of a level, or of 1, takes a variable to 0 or far from linear. */
const WILD_SWING = 0.3;

/** The state that swings most at first order, in words, if it swings wildly. */
function wildSwing({ states, point: { y }, deviations }: Economy): string | undefined {
  const own = states
    .filter(({ column }) => column < 3 * y.length)
    .map(({ name, column }) => ({ name, level: y[column % y.length], deviation: deviations[column % y.length] }));
  const swings = own.map(({ level, deviation }) => deviation / Math.max(1, Math.abs(level)) || 0);
  if (Math.max(...swings) < WILD_SWING) return undefined;
  const { name, level, deviation } = own[swings.indexOf(Math.max(...swings))];
  return `At first order, ${name} has a standard deviation of ${short(deviation, 2)} around ${short(level, 3)}.`;
}

/** A covariance in the file would stay as it is while the deviations shrink. */
function correlationFlags({ model: { shocks }, impulses }: Economy): string[] {
  return shocks.flatMap((a, i) =>
    shocks.slice(0, i).flatMap((b, j) => {
      const correlation =
        dot(rowOf(impulses, i), rowOf(impulses, j)) /
        Math.hypot(...rowOf(impulses, i)) /
        Math.hypot(...rowOf(impulses, j));
      return correlation ? `--set "corr ${b}, ${a}=${short(correlation)}"` : [];
    }),
  );
}

/** Only wild swings show that the shocks are at fault. Without them, it may be the method that falls short. */
function tooLargeShocks(
  economy: Economy,
  scale: number,
  { evidence, message: failure }: SaddlepathError,
): SaddlepathError {
  const { model, impulses } = economy;
  const deviations = model.shocks
    .map((name, j) => [name, Math.hypot(...rowOf(impulses, j))] as const)
    .filter(([, size]) => size > 0);
  const swing = wildSwing(economy);
  const isPercent =
    swing &&
    !model.stateSplit &&
    deviations.every(([, size]) => size >= LEAST_PERCENTAGE) &&
    SAFETY * scale >= 0.01 &&
    scale < 0.5;
  const flags = deviations
    .map(([name, size]) => `--set "stderr ${name}=${short(size * (isPercent ? 0.01 : SAFETY * scale), 2)}"`)
    .concat(correlationFlags(economy))
    .join(" ");
  const shocks = `${deviations.length > 1 ? "shocks" : "shock"} ${inWords(deviations.map(([name, size]) => `${name} (standard deviation ${short(size, 3)})`))}`;
  const [message, hint] = swing
    ? [
        `The ${shocks} ${deviations.length > 1 ? "are" : "is"} too large for a global solution of the nonlinear model, by a factor of about ${short(1 / scale, 2)}.\n${swing}`,
        `${isPercent ? "At first order the size only scales the results, so it may be meant in percent. " : ""}Try ${flags}`,
      ]
    : [
        `Projection solved this model only with the ${shocks} cut to ${short(100 * scale, 2)}% of that size. Beyond it:\n${failure}`,
        `Leave out --method, and solve it by perturbation; or try ${flags}`,
      ];
  return new SaddlepathError("no-convergence", message, { evidence, hint });
}

/** Why neither a direct solve nor continuation has solved the model, and what to do next. */
export function beyondReach(
  { economy, effort, grid }: Setup,
  direct: SaddlepathError | undefined,
  { scale, failure }: Continued,
  { choosesDomain, choosesGrid }: Pick<Choices, "choosesDomain" | "choosesGrid">,
): SaddlepathError {
  const isSpent = effort.spent > effort.limit;
  if (choosesDomain && economy.impulses.data.some(Boolean) && scale > 0 && scale < 1 && !isSpent)
    return tooLargeShocks(economy, scale, failure!);
  const {
    message,
    evidence,
    diagnostics: [{ file, line }],
  } = (direct ?? failure)!;
  const hasDefaultDomain = economy.states.every(({ column }) => !Number.isNaN(deviationOf(economy, column)));
  const next = [
    ...(choosesDomain || !hasDefaultDomain ? [] : ["Leave out --domain, and it is fitted to where the economy goes."]),
    ...(choosesGrid ? [] : ["Leave the grid's size to saddlepath, or allow more --iterations."]),
    ...(suitsPiecewise(economy, grid) ? ["With a kink in the model, try --method piecewise."] : []),
  ];
  const cause = isSpent
    ? `With ${counted(economy.states.length, "state")}, the search for a better start ran out of its time.`
    : scale === 0
      ? "Much smaller shocks on a much smaller domain do not help."
      : "";
  return new SaddlepathError("no-convergence", `${message}\n${cause}`.trim(), {
    evidence,
    at: line === undefined ? undefined : { file, line },
    hint: [
      ...next,
      `${next.length > 0 ? "Or leave" : "Leave"} out --method, and solve this model by perturbation.`,
    ].join(" "),
  });
}
