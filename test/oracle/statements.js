// Random statements for a model file, after its model block.
import { command, optional, options } from "./draft.js";

const block = (opening, lines) =>
  optional(
    opening,
    ";\n",
    lines[0],
    lines.slice(1).map((line) => optional(line)),
    "end;\n",
  );
const some = (roll, items) => roll.shuffled(items).slice(0, roll.integer(1, items.length));

export function assignment(roll, { variables }) {
  const level = () => `m_${roll.pick(variables)}`;
  return optional(
    roll.pick([
      () => `p1 = ${roll.number(0.1, 0.6)};\n`,
      () => `p2 = ${roll.pick(["p1^2", "1 - 2^-p1", "-p1^2 + 0.5", "sqrt(p1)/2", "max(p1, 0.3)"])};\n`,
      () => `${level()} = ${roll.number(1, 2)};\n`,
      () => `set_param_value('${level()}', ${roll.number(1, 2)});\n`,
      () => `set_param_value('p1', oo_.steady_state(1)/5 + 0.1);\n`,
    ])(),
  );
}

export function values(roll, { variables, shocks }, keyword, movesShocks) {
  const levels = variables.map((name) => `${name} = ${roll.pick([`m_${name}`, roll.number(1, 2)])};\n`);
  const moved = movesShocks ? some(roll, shocks).map((name) => optional(`${name} = ${roll.number(0, 0.1)};\n`)) : [];
  return [`${keyword};\n`, roll.shuffled([...levels, ...moved]), "end;\n"];
}

export function history(roll, { variables }) {
  const lines = variables.flatMap((name) => [0, -1, -2].map((date) => `${name}(${date}) = ${roll.number(1, 2)};\n`));
  return block(
    "histval",
    lines.filter((line) => line.includes("(0)") || roll.chance(0.5)),
  );
}

export function covariances(roll, { shocks }) {
  const size = () => roll.pick([roll.number(0.05, 0.1), "p1/10 + 0.05"]);
  const lines = some(roll, shocks).map((name) =>
    roll.chance(0.5) ? `var ${name}; stderr ${size()};\n` : `var ${name} = (${size()})^2;\n`,
  );
  if (lines.length > 1 && lines.length === shocks.length && roll.chance(0.6)) {
    const pair = roll.shuffled(shocks).slice(0, 2).join(", ");
    const link = roll.pick([`corr ${pair} = ${roll.number(-0.5, 0.5)};\n`, `var ${pair} = 0.001;\n`]);
    lines.splice(roll.integer(1, lines.length), 0, link);
  }
  return block(["shocks", options([roll.chance(0.2) && "overwrite"])], lines);
}

export function shockPaths(roll, { shocks }) {
  const isRelative = roll.chance(0.15);
  const value = () => (isRelative ? roll.number(0.5, 1.5) : roll.pick([roll.number(-0.1, 0.1), "(p1/5)"]));
  const lines = some(roll, shocks).map((name) => {
    const periods = roll.pick([["1"], ["2:4"], ["1", "3"], ["1:2", "5"], ["6"]]);
    return `var ${name}; periods ${periods.join(roll.pick([" ", ", "]))}; values ${periods.map(value).join(", ")};\n`;
  });
  return block([isRelative ? "mshocks" : "shocks", options([!isRelative && roll.chance(0.2) && "overwrite"])], lines);
}

export function inspection(roll) {
  return roll.pick([
    () => command("steady", "steady", options([roll.chance(0.2) && "nocheck", roll.chance(0.2) && "maxit=200"])),
    () => command("steady", "steady"),
    () => command("check", "check"),
    () => optional("resid;\n"),
  ])();
}

export function stochSimul(roll, { variables, shocks }, filter) {
  const order = roll.pick([1, 1, 1, 2, 2, 3]);
  const often = (text) => roll.chance(0.3) && text;
  const chosen = options([
    `order=${order}`,
    `irf=${order === 1 ? roll.integer(2, 8) : 0}`,
    (order === 3 || (order === 2 && roll.chance(0.3))) && "pruning",
    order === 1 && roll.chance(0.15) && "loglinear",
    roll.chance(0.15) && "relative_irf",
    often(`ar=${roll.integer(1, 4)}`),
    order === 1 && often(filter),
    order === 1 && often("conditional_variance_decomposition=[1 4]"),
    often(`irf_shocks=(${roll.pick(shocks)})`),
    often(roll.pick(["nocorr", "nofunctions", "noprint", "nodecomposition"])),
  ]);
  return command("stoch_simul", "stoch_simul", chosen, often(optional(` ${some(roll, variables).join(" ")}`)));
}

export function foresight(roll, between) {
  const periods = roll.integer(7, 25);
  if (roll.chance(0.3)) return command("simul", `simul(periods=${periods})`);
  if (roll.chance(0.15)) return command("simul", `periods ${periods};\nsimul`);
  const solver = ["perfect_foresight_solver", options([roll.chance(0.2) && "no_homotopy"])];
  return command("simul", `perfect_foresight_setup(periods=${periods});\n`, between, solver);
}
