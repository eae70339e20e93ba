// Random equations of the form y = m + Σ a (f(x) − f(m_x)) + b e. They are contractions, so they have one steady
// state near m, and one stable solution.
import { optional } from "./draft.js";

const dated = (name, date) => (date === 0 ? name : `${name}(${date > 0 ? "+" : ""}${date})`);

/** Each has a slope of at most about 1 for arguments between 1 and 2. */
const CURVES = [
  (x) => `log(${x})`,
  (x) => `sqrt(${x})`,
  (x) => `${x}^0.7`,
  (x) => `exp(-${x})`,
  (x) => `1/${x}`,
  (x) => `${x}^2/4`,
  (x) => `-${x}^-0.5`,
  (x) => `normcdf(${x}, 1, 2)`,
  (x) => `atan(${x})`,
  (x) => `${x}^p1`,
  (x) => `abs(${x})`,
  (x) => `max(${x}, 0.2)`,
  (x) => `min(3, ${x})*(${x} > 0)`,
];

function randomTerm(roll, model) {
  const { variables, shocks, isLinear, isStochastic } = model;
  const date = () => roll.pick([-1, -1, -1, 0, 0, 1, 1, 1, -2, 2, -3, 3]);
  const curve = isLinear || roll.chance(0.3) ? (x) => x : roll.pick(CURVES);
  const [x, other] = [roll.pick(variables), roll.pick(variables)];
  const gap = (name, at) => `(${curve(dated(name, at))} - (${curve(`m_${name}`)}))`;
  const forms = [
    ...Array(6).fill(() => gap(x, date())),
    () => dated(roll.pick(shocks), date()),
    () => `(${dated(x, date())} - STEADY_STATE(${x}))`,
    () => `diff(${dated(x, roll.pick([0, -1]))})/2`,
    isStochastic && (() => `EXPECTATION(-${roll.integer(1, 2)})(${dated(x, roll.integer(0, 1))} - m_${x})`),
    !isLinear && (() => `(${dated(x, date())}*${dated(other, date())} - m_${x}*m_${other})/4`),
    !isLinear && (() => `(exp(${dated(roll.pick(shocks), date())})*${dated(x, date())} - m_${x})`),
  ];
  return roll.pick(forms.filter(Boolean))();
}

function randomEquation(roll, model, name, index) {
  const weight = () => `${roll.pick([" + ", " + ", " - "])}${roll.pick([roll.number(0.05, 0.2), "p1/3", "p2/3"])}*`;
  const terms = Array.from({ length: roll.integer(1, 3) }, () => optional(weight(), randomTerm(roll, model)));
  // Dynare needs a lag and a lead at order 2, and every shock in some equation.
  const fixed = index === 0 ? ` + 0.2*(${name}(-1) - m_${name}) + 0.1*(${name}(+1) - m_${name})` : "";
  const own = model.shocks.filter((_, j) => j % model.variables.length === index).map((shock) => ` + ${shock}`);
  const right = [`m_${name}`, fixed, terms, own];
  const left = model.predetermined === name ? `${name}(+1)` : name;
  const tag = roll.chance(0.2) && optional(`[name='about ${name}']\n`);
  if (roll.chance(0.15)) return [`# local_${name} = `, right, ";\n", tag, `${left} = local_${name};\n`];
  if (roll.chance(0.15)) return [tag, `${left} - (`, right, ");\n"];
  if (!model.isLinear && roll.chance(0.2)) return [tag, `log(${left}) = log(`, right, ");\n"];
  return [tag, `${left} = `, right, ";\n"];
}

export function randomModelBlock(roll, model) {
  const equations = roll.shuffled(model.variables.map((name, index) => randomEquation(roll, model, name, index)));
  const linear = model.isLinear && roll.chance(0.6) && optional("(linear)");
  return ["model", linear, ";\n", equations, "end;\n"];
}
