import { type Warn, SaddlepathError } from "../core/errors.js";
import { counted, short } from "../core/names.js";
import type { Observation, StoredMode } from "../core/observation.js";
import { type Dense, dense } from "../linalg/matrix.js";
import type { Likelihood } from "./likelihood.js";
import { type Problem } from "./problem.js";
import { type Quantity, type Target, requireInside } from "./quantities.js";
import { Placement } from "./values.js";

/** The places of the quantities in Dynare's order: standard deviations, correlations, and then parameters. */
function inDynareOrder(quantities: readonly Target[]): number[] {
  const rank = ({ kind, first, second }: Target): number =>
    kind === "parameter" ? 4 : Number(kind === "error") + (first === second ? 0 : 2);
  return [...quantities.keys()].sort((a, b) => rank(quantities[a]) - rank(quantities[b]));
}

/** A mode file calls a standard deviation by the bare name of its shock. */
const storedNameOf = ({ name }: Target): string => name.replace(/^stderr /, "");

const spelling = (name: string): string =>
  name
    .replace(/^(stderr|SE_(EOBS_)?) ?/, "")
    .replace(/[\s,]+/g, " ")
    .trim();

/** For each quantity, its place in a mode file, or −1. */
function placesInMode(quantities: readonly Quantity[], { values, names }: StoredMode, file: string): number[] {
  if (names) {
    const known = names.map(spelling);
    return quantities.map(({ name }) =>
      Math.max(
        known.indexOf(spelling(name)),
        known.indexOf(spelling(name.replace(/^corr (\S+), (\S+)$/, "corr $2, $1"))),
      ),
    );
  }
  if (values.length === quantities.length) return quantities.map((_, k) => inDynareOrder(quantities).indexOf(k));
  const message = `${file} has ${counted(values.length, "value")} and no names, and ${quantities.length} are estimated.`;
  throw new SaddlepathError("invalid-value", message, { hint: "Remove mode_file, and search for the mode again." });
}

function warnOfShift({ name, entry: { mean, from, at }, prior }: Quantity, warn: Warn): void {
  if (prior?.shape === "weibull" && from)
    warn("differs-from-dynare", `The prior of ${name} is shifted by ${short(from)}. Dynare 5 leaves that shift out.`, {
      at,
    });
  if (!prior?.shape.startsWith("inv_gamma") || !from || mean === undefined) return;
  const message = `As in Dynare, the prior of ${name} has the mean ${short(mean)} before its shift, and ${short(prior.mean)} after it.`;
  warn("shifted-prior", message, { at, hint: "Lower the mean by the shift, or use gamma_pdf." });
}

/** As a mode file holds it. */
export function asStoredMode(quantities: readonly Target[], x: Float64Array, hessian: Dense): Required<StoredMode> {
  const order = inDynareOrder(quantities);
  return {
    values: order.map((k) => x[k]),
    names: order.map((k) => storedNameOf(quantities[k])),
    hessian: order.flatMap((i) => order.map((j) => hessian.data[i * x.length + j])),
  };
}

export interface FirstValues {
  readonly x: Float64Array;
  /** A mode file's, if it is for just these quantities. */
  readonly hessian?: Dense;
}

/** The file's starts, or else the priors' means, or else the calibrated values; and a mode file's before all of those. */
export function firstValuesOf(
  {
    model,
    quantities,
    problem,
  }: Pick<Likelihood, "model" | "quantities"> & { readonly problem: Pick<Problem, "values" | "options"> },
  { useCalibration }: Observation,
  isSearched: boolean,
  warn: Warn,
  known?: StoredMode,
): FirstValues {
  const calibration = new Placement(problem.values, []);
  const file = problem.options.modeFile;
  const isRead = file !== "" && quantities.length > 0;
  if (isRead && !known && !model.inputs)
    warn("mode-file", `This model does not hold ${file}, so the file's first values stand in.`, {
      hint: "Import the model from its generated data module.",
    });
  const mode = isRead ? (known ?? model.inputs?.mode(file)) : undefined;
  const places = mode && placesInMode(quantities, mode, file);
  const absent = places ? quantities.filter((_, k) => places[k] < 0).map(({ name }) => name) : [];
  if (absent.length > 0)
    warn("mode-file", `${file} has no value for ${absent.join(", ")}, so the file's first values stand in.`);
  const x = Float64Array.from(quantities, (quantity, k) => {
    const { entry, prior, from, to } = quantity;
    warnOfShift(quantity, warn);
    const calibrated = calibration.valueOf(quantity);
    const isUsable = !prior || (useCalibration && calibrated > from && calibrated < to);
    const isStored = places !== undefined && places[k] >= 0;
    const value = isStored
      ? mode!.values[places[k]]
      : (entry.start ?? (isUsable ? calibrated : (entry.mean ?? prior.mean)));
    requireInside(quantity, value, isStored ? `is in ${file} as` : "starts at", isSearched);
    return value;
  });
  const size = x.length;
  if (!places || absent.length > 0 || mode.values.length !== size || !mode.hessian) return { x };
  return {
    x,
    hessian: dense(
      size,
      size,
      new Float64Array(size * size).map(
        (_, k) => mode.hessian![places[Math.floor(k / size)] * size + places[k % size]],
      ),
    ),
  };
}
