import type { Timing } from "../../runtime/core/model.js";
import { everyInstruction, readsOf, writesOf } from "../matlab/code.js";
import { fileNameOf, modelNameOf } from "../parse/source.js";
import type { Context } from "../symbolic/context.js";
import { createDifferentiator } from "../symbolic/differentiate.js";
import { symbolsOf, varies, type SymbolKind } from "../symbolic/expr.js";
import { longRun } from "../symbolic/transform.js";
import { addAuxiliaries } from "./auxiliaries.js";
import { findStaticBlocks } from "./blocks.js";
import { checkEquationCount } from "./checks/check-equation-count.js";
import { checkLinearity } from "./checks/check-linearity.js";
import { checkUsage } from "./checks/check-usage.js";
import type { AnalyzedEquation, AnalyzedModel, Draft } from "./model.js";
import type { Rewrite } from "./rewrites/rewrite.js";
import { findStages } from "./stages.js";

function findTiming(variables: readonly string[], equations: readonly AnalyzedEquation[]): Timing {
  const symbols = symbolsOf(equations.map(({ residual }) => residual));
  const appearing = (lag: number): number[] => {
    const found = new Set(symbols.filter((symbol) => symbol.lag === lag).map(({ name }) => name));
    return variables.flatMap((name, index) => (found.has(name) ? [index] : []));
  };
  return { backward: appearing(-1), forward: appearing(1) };
}

/** Those that the closed form reads, and those that the equations read and the closed form does not set. */
function findRequiredParameters(
  parameters: readonly string[],
  { equations, staticEquations = [], closedForm = [], procedure }: Draft,
): number[] {
  const required = new Set(
    symbolsOf([...equations, ...staticEquations].map(({ residual }) => residual)).map(({ name }) => name),
  );
  for (const { target } of closedForm) required.delete(target.name);
  for (const { name } of symbolsOf(closedForm.map(({ value }) => value))) required.add(name);
  const steps = everyInstruction(procedure?.code ?? []);
  for (const { name } of symbolsOf(steps.flatMap(readsOf))) required.add(name);
  for (const { name } of steps.flatMap(writesOf)) required.delete(name);
  return parameters.flatMap((name, index) => (required.has(name) ? [index] : []));
}

/** Rewrites a model, checks it, and works out its structure. This part is the same for every input language. */
export function assembleModel(context: Context, written: Draft, rewrites: readonly Rewrite[] = []): AnalyzedModel {
  const { graph, names, problems } = context;
  problems.stopIfAny();
  const draft = rewrites.reduce((before, rewrite) => rewrite(context, before), written);
  const { multipliers = [], planner, constraints, hasPolicyCommands } = draft;
  if (!planner) checkEquationCount(context, draft.equations, draft.at);
  checkUsage(context, draft.equations);
  problems.stopIfAny();

  const dated = draft.retimed ?? { equations: draft.equations, auxiliaries: [] };
  const ownSteadyValues = new Map(dated.auxiliaries.map(({ name, steadyValue }) => [name, steadyValue]));
  const toStatic = longRun(
    graph,
    ({ name }) => ownSteadyValues.get(name) ?? graph.symbol(names.kindOf(name) as SymbolKind, name),
  );
  const { equations, auxiliaries: added } = addAuxiliaries(context, dated.equations, draft.logged, toStatic);
  const auxiliaries = [...dated.auxiliaries, ...added];
  const gradientOf = createDifferentiator(graph, varies);
  if (draft.linear) checkLinearity(problems, equations, gradientOf);
  problems.stopIfAny();

  const staticEquations = (draft.staticEquations ?? draft.equations).map((equation) => ({
    ...equation,
    residual: toStatic(equation.residual),
  }));
  const file = fileNameOf(problems.source.file);
  const { variables, shocks, parameters, labels } = names;
  const allVariables = [...variables, ...auxiliaries.map(({ name }) => name)];
  return {
    ...{ name: modelNameOf(file), file, graph, gradientOf },
    ...{ variables, auxiliaries, shocks, parameters, labels, equations, staticEquations },
    linear: draft.linear,
    hasStaticTags: draft.staticEquations !== undefined,
    staticBlocks: findStaticBlocks([...variables, ...multipliers], staticEquations, gradientOf),
    closedForm: draft.closedForm,
    procedure: draft.procedure,
    timing: findTiming(allVariables, equations),
    stages: findStages(allVariables, equations, gradientOf),
    requiredParameters: findRequiredParameters(parameters, draft),
    order: draft.order,
    program: draft.program,
    data: draft.data,
    ...{ planner, constraints, hasPolicyCommands },
  };
}
