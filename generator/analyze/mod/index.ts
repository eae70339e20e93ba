import { everyInstruction, writesOf } from "../../matlab/code.js";
import type { Companions } from "../../matlab/companions.js";
import { parseMatlab } from "../../parse/matlab.js";
import type { Problems } from "../../parse/problems.js";
import type { ModelBlock, Statement } from "../../parse/syntax.js";
import type { Context } from "../../symbolic/context.js";
import { Graph } from "../../symbolic/graph.js";
import { assembleModel } from "../assemble.js";
import { lowerExpression } from "../lower.js";
import { modelScope } from "../model-scope.js";
import type { AnalyzedModel, Draft } from "../model.js";
import { detrend, type Growth } from "../rewrites/detrend.js";
import { differenceForward } from "../rewrites/forward-differences.js";
import { addPlanner, multiplierNames } from "../rewrites/planner.js";
import { redatePredetermined } from "../rewrites/predetermined.js";
import type { Rewrite } from "../rewrites/rewrite.js";
import { chooseEquations } from "./chosen-equations.js";
import { readSteadyState } from "./closed-form.js";
import { changedKinds, readDeclarations, type Declarations } from "./declarations.js";
import { readEquations } from "./equations.js";
import { readPlanner } from "./planner.js";
import { readProgram } from "./program.js";
import { readConstraints } from "./regimes.js";
import { refuseChangedModel } from "./unread.js";
import { writtenTiming } from "./written-timing.js";

function rewritesOf(
  context: Context,
  { predetermined, growth }: Declarations,
  blocks: readonly ModelBlock[],
): Rewrite[] {
  const scope = modelScope(context, new Map());
  const trends = [...growth].map(([name, option]): [string, Growth] => [
    name,
    {
      value: lowerExpression(context, scope, option.expression!),
      isAdditive: option.name.startsWith("log"),
      at: option.at,
    },
  ]);
  const forward = blocks
    .flatMap(({ options }) => options)
    .find(({ name }) => name.toLowerCase() === "differentiate_forward_vars");
  const listed = forward?.value
    ?.match(/\w+/g)
    ?.filter((name) => context.names.require({ name, at: forward.at }, ["variable"], forward.name));
  return [
    redatePredetermined(predetermined),
    detrend(new Map(trends)),
    ...(forward ? [differenceForward(listed ?? [])] : []),
  ];
}

/** The model and the program of a .mod file. */
export function analyzeMod(
  problems: Problems,
  statements: readonly Statement[],
  companions: Companions,
  skipMatlab = false,
): AnalyzedModel {
  const kinds = changedKinds(problems, statements);
  const blocks = chooseEquations(problems, statements, companions, kinds);
  const declarations = readDeclarations(problems, statements, kinds);
  const { names, logged } = declarations;
  const context = { graph: new Graph(), names, problems };
  refuseChangedModel(context, statements);
  if (blocks.length === 0) problems.fatal("syntax", 'The file has no model block ("model; … end;").', 0);
  addNamedFolders(problems, statements, companions);
  const externals = statements
    .flatMap((statement) =>
      statement.type === "command" && statement.name === "external_function" ? statement.options : [],
    )
    .filter(({ name }) => name === "name");
  const [planner, constraints] = [readPlanner(context, statements), readConstraints(context, statements)];
  if (planner && constraints)
    problems.fatal(
      "unsupported",
      "saddlepath does not have a planner under occbin_constraints.",
      planner.at,
      "ramsey_constraints gives bounds under perfect foresight.",
    );
  const written = readEquations(
    context,
    blocks,
    companions,
    new Set(externals.map(({ value }) => value ?? "")),
    constraints,
  );
  const rewrites = [...rewritesOf(context, declarations, blocks), ...(planner ? [addPlanner(planner)] : [])];
  const { closedForm, procedure } = readSteadyState(
    context,
    statements.filter((statement) => statement.type === "steady_state_model"),
    { companions, skipMatlab, instruments: planner?.instruments ?? [] },
  );
  const draft = { at: blocks[0].at, ...written, logged, closedForm, procedure, constraints };
  const computed = [
    ...(closedForm ?? []).map(({ target }) => target),
    ...everyInstruction(procedure?.code ?? []).flatMap(writesOf),
  ];
  const program = readProgram(context, statements, companions, {
    skipMatlab,
    linear: written.linear,
    planner,
    multipliers: planner?.isDiscretionary === false ? multiplierNames(context, written.equations) : [],
    constraints,
    announced: declarations.announced,
    computedParameters: new Set(computed.filter(({ kind }) => kind === "parameter").map(({ name }) => name)),
    loadedBySteadyState: procedure?.loaded ?? [],
    leftBySteadyState: procedure?.left ?? [],
    timing: () =>
      writtenTiming(
        context,
        rewrites.reduce<Draft>((before, rewrite) => rewrite(context, before), { ...draft, order: 1, program: [] }),
      ),
  });
  return assembleModel(context, { ...draft, ...program }, rewrites);
}

/** The equations and the steady state may call functions in a folder that the file adds with `addpath`, and they are read before its code runs. */
function addNamedFolders(problems: Problems, statements: readonly Statement[], companions: Companions): void {
  for (const native of statements) {
    if (native.type !== "native" || !native.text.includes("addpath")) continue;
    for (const item of parseMatlab(problems, native)) {
      const call =
        item.type === "matlab-expression" && item.value.type === "reference" && item.value.name === "addpath"
          ? item.value
          : undefined;
      for (const arg of call?.accessors[0]?.args ?? [])
        if (arg.type === "string" && !arg.value.startsWith("-")) companions.addFolder(arg.value);
    }
  }
}
