// OccBin's constraints. An equation's versions become one, each times 1 in its own regimes and 0 in the others.

import { didYouMean, inWords } from "../../../runtime/core/names.js";
import type { Name, Option, Statement } from "../../parse/syntax.js";
import type { Context } from "../../symbolic/context.js";
import { nodesOf, varies, type Expr } from "../../symbolic/expr.js";
import { lowerExpression } from "../lower.js";
import { modelScope } from "../model-scope.js";
import type { AnalyzedConstraint, AnalyzedEquation } from "../model.js";
import { wordsIn } from "./options.js";

/** Declares each constraint's parameter, under Dynare's name for it. */
export function readConstraints(context: Context, statements: readonly Statement[]): AnalyzedConstraint[] | undefined {
  const { graph: g, names, problems } = context;
  const clauses = statements.flatMap((block) => (block.type === "occbin_constraints" ? block.entries : []));
  const scope = modelScope(context, new Map());
  const found: (Name & { bind?: Expr; relax?: Expr })[] = [];
  for (const clause of clauses) {
    const last = found.at(-1);
    if (clause.word === "name") found.push({ name: clause.name, at: clause.at });
    else if (!last) problems.error("syntax", "A constraint starts with its name, as in: name 'floor';", clause.at);
    else if (clause.word === "bind" || clause.word === "relax") {
      if (last[clause.word])
        problems.error("syntax", `The constraint "${last.name}" already has its ${clause.word}.`, clause.at);
      const condition = (last[clause.word] = lowerExpression(context, scope, clause.value));
      const nodes = [...nodesOf([condition])];
      if (
        nodes.some(
          (node) =>
            node.op === "expectation" || (varies(node) && (node.lag !== 0 || names.kindOf(node.name) !== "variable")),
        )
      )
        problems.error(
          "misplaced-name",
          "A condition can hold only parameters, and variables of the current period.",
          clause.at,
          "Define a variable for the rest in the model.",
        );
      else if (!nodes.some(({ op }) => op === "compare") && nodes.some(varies))
        problems.error("syntax", `${clause.word} takes an inequality, such as i <= 0.`, clause.at);
    }
  }
  const constraints = found.map(({ name, at, bind, relax }): AnalyzedConstraint => {
    const parameter = `occbin_${name}_bind`;
    if (!/^\w+$/.test(name))
      problems.error("syntax", "A constraint's name has only letters, digits and underscores.", at);
    else if (names.kindOf(parameter))
      problems.error(
        "duplicate-name",
        `The constraint "${name}", or its parameter ${parameter}, is already declared.`,
        at,
      );
    else
      names.declare({ name: parameter, at }, "parameter", { texName: `1_{\\mathrm{${name.replaceAll("_", "\\_")}}}` });
    if (!bind) problems.error("syntax", `The constraint "${name}" needs a bind condition.`, at);
    const binds = bind ?? g.zero;
    return {
      name,
      parameter,
      binds,
      relaxes: relax ?? g.compare("==", binds, g.zero),
      position: problems.source.locate(at),
    };
  });
  return constraints.length > 0 ? constraints : undefined;
}

/** One version of an equation, and for each constraint that it names, whether that binds. */
export interface Version {
  readonly equation: AnalyzedEquation;
  readonly needs: ReadonlyMap<AnalyzedConstraint, boolean>;
}

export function readRegimeTags(
  { problems }: Context,
  tags: readonly Option[],
  constraints: readonly AnalyzedConstraint[],
): Version["needs"] {
  const needs = new Map<AnalyzedConstraint, boolean>();
  for (const { name: tag, value, at } of tags.filter(({ name }) => /^(bind|relax)$/i.test(name))) {
    for (const name of value?.trim() ? wordsIn(value) : [""]) {
      const constraint = constraints.find((own) => own.name === name);
      if (!constraint)
        problems.error(
          "undeclared-name",
          `occbin_constraints has no constraint "${name}".${didYouMean(
            name,
            constraints.map((own) => own.name),
          )}`,
          at,
        );
      else if (needs.has(constraint))
        problems.error("invalid-value", `This equation names the constraint "${name}" twice.`, at);
      else needs.set(constraint, tag.toLowerCase() === "bind");
    }
  }
  return needs;
}

/** A regime for which there is not exactly one version, found by splitting on one constraint after another. */
function faultyRegime(
  versions: readonly Version[],
  fixed: Version["needs"] = new Map(),
): [Version["needs"], Version[]] | undefined {
  const fitting = versions.filter(({ needs }) =>
    [...fixed].every(([constraint, binds]) => needs.get(constraint) !== !binds),
  );
  const open = fitting.flatMap(({ needs }) => [...needs.keys()]).find((constraint) => !fixed.has(constraint));
  if (!open) return fitting.length === 1 ? undefined : [fixed, fitting];
  return (
    faultyRegime(fitting, new Map(fixed).set(open, false)) ?? faultyRegime(fitting, new Map(fixed).set(open, true))
  );
}

export function mergeVersions({ graph: g, problems }: Context, versions: readonly Version[]): AnalyzedEquation {
  const { equation: baseline } = versions.find(({ needs }) => ![...needs.values()].includes(true)) ?? versions[0];
  const { name } = baseline.description;
  const [regime, fitting] = (name !== undefined && faultyRegime(versions)) || [];
  const inRegime = (needs: Version["needs"]): string =>
    inWords([...needs].map(([own, binds]) => `"${own.name}" ${binds ? "binds" : "is relaxed"}`));
  if (name === undefined)
    problems.error("syntax", "An equation with bind or relax needs a name tag, which its versions share.", baseline.at);
  if (regime)
    problems.error(
      "equation-count",
      `The equation "${name}" has ${fitting!.length || "no"} versions for when ${inRegime(regime)}.`,
      (fitting!.at(-1)?.equation ?? baseline).at,
      "It needs exactly one for each regime.",
    );
  const terms = versions.map(({ equation, needs }) =>
    [...needs].reduceRight((term, [{ parameter }, binds]) => {
      const bound = g.symbol("parameter", parameter);
      return g.multiply(binds ? bound : g.subtract(g.one, bound), term);
    }, equation.residual),
  );
  const text = versions.map(({ equation, needs }) => `${equation.description.text}, if ${inRegime(needs)}`).join("; ");
  return { ...baseline, sides: undefined, residual: g.sum(terms), description: { ...baseline.description, text } };
}
