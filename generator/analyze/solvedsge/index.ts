import type { StateSplit } from "../../../runtime/core/model.js";
import type { Instruction } from "../../matlab/code.js";
import type { Problems } from "../../parse/problems.js";
import type { SolveDsgeFile } from "../../parse/solvedsge.js";
import type { Context } from "../../symbolic/context.js";
import { Graph } from "../../symbolic/graph.js";
import { Names } from "../../symbolic/names.js";
import { assembleModel } from "../assemble.js";
import { callOf, runOf } from "../calls.js";
import { equating } from "../equating.js";
import { lowerExpression, type Scope } from "../lower.js";
import { modelScope } from "../model-scope.js";
import type { AnalyzedEquation, AnalyzedModel } from "../model.js";
import { CONSTANTS, readParameters } from "./parameters.js";
import { retime, withBareShocks } from "./timing.js";

/** The guide's simulations are pruned, and throw this many periods away first. */
const BURN_IN = 1000;
/** Inside the domain of logarithms and powers, of x and of 1 − x alike; and away from the trivial steady state at 0. */
const GUESS = 0.5;

function readEquations(context: Context, file: SolveDsgeFile): AnalyzedEquation[] {
  const { graph, problems } = context;
  const declared = modelScope(context, new Map());
  const scope: Scope = {
    ...declared,
    name: (name) =>
      declared.name(name) ?? (CONSTANTS.has(name.name) ? graph.number(CONSTANTS.get(name.name)!) : undefined),
  };
  return file.equations.map(({ left, right, at, end }) => {
    const text = problems.source.text
      .slice(at, end)
      .replace(/#=.*?=#|#[^\n]*/gs, " ")
      .replace(/\s+/g, " ")
      .trim();
    const equation = equating(graph, lowerExpression(context, scope, left), lowerExpression(context, scope, right));
    return { ...equation, description: { text, ...problems.source.locate(at) }, at };
  });
}

/** The file has no commands, so it acts as if it ended in stoch_simul(order=1), with standard normal shocks. */
function programOf(context: Context, file: SolveDsgeFile): Instruction[] {
  const { graph, names, problems } = context;
  const at = problems.source.locate(file.at);
  return [
    ...readParameters(context, file.parameters),
    ...names.variables.map((name): Instruction => ({
      type: "assign",
      target: graph.symbol("variable", name),
      value: graph.number(GUESS),
    })),
    ...names.shocks.map((name) => callOf("setting", "variance", name, 1, at)),
    callOf("setting", "setOptions", { order: 1, pruning: true, burnIn: BURN_IN }),
    runOf("solution", "stoch_simul", { names: [] }, at),
  ];
}

/** The declared states, in their order, and then the lags that the equations add. */
function splitOf(
  { variables, auxiliaries, timing }: AnalyzedModel,
  stateCount: number,
): Omit<StateSplit, "nonAdditive"> {
  const declared = variables
    .slice(0, stateCount)
    .map((name, variable) => ({ name, carrier: variables.length + variable, variable }));
  const lags = timing.backward
    .filter((carrier) => carrier < variables.length || carrier >= variables.length + stateCount)
    .map((carrier) => {
      const [, stem, lag = 0] = /^(.*?)(?:\((-\d+)\))?$/.exec(
        variables[carrier] ?? auxiliaries[carrier - variables.length].definition,
      )!;
      return { name: `${stem}(${Number(lag) - 1})`, carrier };
    });
  return { states: [...declared, ...lags], jumps: [...variables.keys()].slice(stateCount) };
}

/** The model and the program of a SolveDSGE file. */
export function analyzeSolveDsge(problems: Problems, file: SolveDsgeFile): AnalyzedModel {
  const names = new Names(problems, "error");
  for (const name of [...file.states, ...file.jumps]) names.declare(name, "variable");
  for (const name of file.shocks) names.declare(name, "shock");
  for (const name of file.parameters) names.declare(name, "parameter");
  problems.stopIfAny();
  const context = { graph: new Graph(), names, problems };
  const equations = withBareShocks(context, readEquations(context, file));
  const program = programOf(context, file);
  problems.stopIfAny();
  const retimed = retime(
    context,
    file.states.map(({ name }) => name),
    equations,
  );
  const model = assembleModel(context, {
    at: file.at,
    linear: false,
    equations,
    retimed,
    logged: [],
    closedForm: undefined,
    order: 1,
    program,
  });
  return { ...model, stateSplit: { ...splitOf(model, file.states.length), nonAdditive: retimed.nonAdditive } };
}
