import { dice, optional } from "./draft.js";
import { randomModelBlock } from "./equations.js";
import * as statements from "./statements.js";

function closedForm(roll, { variables }) {
  const setsParameter = roll.chance(0.4) && optional(`${roll.pick(["p1", "p2"])} = m_${variables[0]}/4;\n`);
  return optional(
    "steady_state_model;\n",
    setsParameter,
    variables.map((name) => `${name} = m_${name};\n`),
    "end;\n",
  );
}

/** Dynare does not take stochastic and deterministic commands in one file. */
function randomProgram(roll, model) {
  const { assignment, covariances, foresight, history, inspection, shockPaths, stochSimul, values } = statements;
  const movesShocks = () => !model.hasClosedForm && roll.chance(0.4);
  const extra = () => roll.pick([assignment, inspection, inspection])(roll, model);
  const extras = () => Array.from({ length: roll.integer(0, 2) }, extra);
  const filter = roll.pick(["hp_filter=1600", "hp_filter=100", "bandpass_filter=[6 32]"]);
  const rounds = Array.from({ length: roll.pick([1, 1, 2, 3]) }, (_, round) => {
    const settings = [
      round === 0 || roll.chance(0.5) ? (model.isStochastic ? covariances : shockPaths)(roll, model) : "",
    ];
    if (round > 0 && roll.chance(0.3)) settings.push(optional(values(roll, model, "initval", movesShocks())));
    if (model.isStochastic) return [roll.shuffled([...settings, ...extras()]), stochSimul(roll, model, filter)];
    if (roll.chance(0.3)) settings.push(optional(values(roll, model, "endval", movesShocks())));
    else if (roll.chance(0.35)) settings.push(history(roll, model));
    return [roll.shuffled([...settings, ...extras()]), foresight(roll, roll.chance(0.25) && extra())];
  });
  return [values(roll, model, "initval", movesShocks()), extras(), rounds];
}

/** The draft of a small, valid model file. The same seed gives the same file. */
export function generate(seed) {
  const roll = dice(seed);
  const variables = roll.shuffled(["c", "k", "y", "w"]).slice(0, roll.integer(1, 4));
  const model = {
    variables,
    shocks: ["e", "u", "v"].slice(0, roll.integer(1, 3)),
    isLinear: roll.chance(0.3),
    isStochastic: roll.chance(0.55),
    hasClosedForm: roll.chance(0.35),
    predetermined: variables.length > 1 && roll.chance(0.2) && variables[1],
  };
  const declarations = roll.shuffled([
    `var ${roll.shuffled(variables).join(" ")};\n`,
    `varexo ${roll.shuffled(model.shocks).join(", ")};\n`,
    `parameters p1 p2 ${variables.map((name) => `m_${name}`).join(" ")};\n`,
  ]);
  const calibration = [
    `p1 = ${roll.number(0.1, 0.6)};\np2 = ${roll.pick([roll.number(0.1, 0.6), "p1/2 + 0.1"])};\n`,
    variables.map((name) => `m_${name} = ${roll.number(1, 2)};\n`),
  ];
  return [
    declarations,
    model.predetermined && `predetermined_variables ${model.predetermined};\n`,
    roll.shuffled([calibration, randomModelBlock(roll, model)]),
    model.hasClosedForm && closedForm(roll, model),
    randomProgram(roll, model),
  ];
}
