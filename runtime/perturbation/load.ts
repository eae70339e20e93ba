import { requireModel, requireOptions } from "../core/arguments.js";
import type { Model } from "../core/model.js";
import { OF_OTHER_EQUATIONS, ofAnotherModel, openSaved } from "../core/saved.js";
import { warnerFor, type WarningOption } from "../core/warnings.js";
import { dense, type Dense } from "../linalg/matrix.js";
import { packedSize } from "../linalg/symmetric.js";
import { LinearApproximation, type Approximation } from "./approximation.js";
import { PolynomialApproximation } from "./higher/polynomial.js";
import type { HigherTerms } from "./higher/terms.js";
import { MarkovApproximation } from "./markov.js";
import type { Perturbation } from "./perturb.js";
import { SAVED_SOLUTION_FORMAT, SAVED_SOLUTION_VERSION, equationsOf, namesOf, type SavedSolution } from "./saved.js";
import { NamedSolution, type PerturbationSolution } from "./solution.js";

type Fields = Readonly<Record<string, unknown>>;

/** A list of this length, of which only the roots and the parameters may have entries that are not finite. */
function vector(list: unknown, length: number, isFinite = true): Float64Array {
  const values = Float64Array.from(list as ArrayLike<number>);
  const isNumbers = (list as unknown[]).every((entry) => typeof entry === "number" || (!isFinite && entry !== null));
  if (values.length !== length || !isNumbers) throw new RangeError();
  return values;
}

const matrix = (saved: unknown, rows: number, cols: number): Dense =>
  dense(rows, cols, vector((saved as Fields).data, rows * cols));

function readDynamics(model: Model, saved: SavedSolution): Approximation {
  const [n, q, declared] = [model.equations.length, model.shocks.length, model.variables.length];
  const states = model.timing.backward;
  const inputs = states.length + q;
  const { steadyState, g, units, criterium } = saved.linear as Fields;
  const linear = {
    steadyState: vector(steadyState, n),
    states,
    g: matrix(g, n, inputs),
    units: vector(units, n),
    criterium: vector([criterium], 1)[0],
  };
  if (saved.persistence) return new MarkovApproximation(linear, declared, matrix(saved.persistence, q, q));
  if (!saved.higher) return new LinearApproximation(linear, declared, saved.order);
  const { second, secondRisk, third, riskSlope, thirdRisk } = saved.higher as Fields;
  const terms: HigherTerms = {
    second: matrix(second, n, packedSize(2, inputs)),
    secondRisk: vector(secondRisk, n),
    ...(saved.order === 3 && {
      third: matrix(third, n, packedSize(3, inputs)),
      riskSlope: matrix(riskSlope, n, inputs),
    }),
    ...(thirdRisk !== undefined && { thirdRisk: vector(thirdRisk, n) }),
  };
  return new PolynomialApproximation(linear, terms, declared);
}

/** A perturbation from its JSON, as text or parsed. The model need not be compiled to the solution's order. */
export function loadSolution<Variable extends string, Shock extends string, Parameter extends string>(
  model: Model<Variable, Shock, Parameter>,
  json: unknown,
  options: WarningOption = {},
): PerturbationSolution<Variable, Shock, Parameter> {
  requireModel(model);
  requireOptions(options, ["onWarning"], "loadSolution");
  const format = { format: SAVED_SOLUTION_FORMAT, version: SAVED_SOLUTION_VERSION, title: "a saved perturbation" };
  const solved = openSaved(json, format, (saved: SavedSolution, refuse): Perturbation => {
    if (JSON.stringify(saved.names) !== JSON.stringify(namesOf(model))) throw refuse(ofAnotherModel(saved.model));
    if (saved.equations !== equationsOf(model)) throw refuse(OF_OTHER_EQUATIONS);
    const q = model.shocks.length;
    const dynamics = readDynamics(model, saved);
    const roots = vector(saved.roots, (saved.roots as unknown[]).length, false);
    return {
      parameters: vector(saved.parameters, model.parameters.length, false),
      determinacy: saved.determinacy,
      roots: () => roots,
      steadyState: dynamics.linear.steadyState,
      dynamics,
      impulses: matrix(saved.impulses, q, q),
      sigma: vector(saved.sigma, q * q),
      pruning: saved.pruning === true,
      burnIn: vector([saved.burnIn], 1)[0],
    };
  });
  return new NamedSolution(model, solved, warnerFor(options));
}
