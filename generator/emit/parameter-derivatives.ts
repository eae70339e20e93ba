import type { AnalyzedData, AnalyzedModel, SteadyProcedure } from "../analyze/model.js";
import { everyInstruction, writesOf } from "../matlab/code.js";
import { differentiateCode } from "../matlab/slopes.js";
import { createDifferentiator, type Gradient } from "../symbolic/differentiate.js";
import type { Expr, SymbolExpr } from "../symbolic/expr.js";
import { timedName } from "../symbolic/print.js";
import { longRun } from "../symbolic/transform.js";
import { equationHeading, equationLabel, inColumnOrder } from "./equation-groups.js";
import { dynamicLayout, staticLayout, type Layout } from "./layout.js";
import type { ModuleSource } from "./module-source.js";
import { addNumericFunction } from "./numeric-function.js";
import { addStatementFunction } from "./steady-procedure.js";
import { Code } from "./text.js";

export const STATIC_VECTORS = ["values", "shocks", "parameters", "out"];

/** Expressions to differentiate, each with the start of its derivatives' labels. */
interface RowGroup {
  readonly heading: readonly string[];
  readonly rows: readonly (readonly [label: string, value: Expr])[];
}

/** Writes the functions of `ParameterDerivatives`. */
class SlopeWriter {
  private readonly layout: Layout;

  constructor(
    private readonly module: ModuleSource,
    private readonly model: AnalyzedModel,
  ) {
    this.layout = staticLayout(model);
  }

  columnOf(symbol: SymbolExpr): number {
    return this.layout.placeOf(symbol).index + (symbol.kind === "parameter" ? 0 : this.model.parameters.length);
  }

  add(name: string, doc: string, gradientOf: (expr: Expr) => Gradient, given: readonly RowGroup[]): object {
    const sparsity: number[][] = [];
    let entry = 0;
    const groups = given.map(({ heading, rows }) => ({
      heading,
      outputs: rows.flatMap(([label, value]) => {
        const slopes = [...gradientOf(value)].sort(([a], [b]) => this.columnOf(a) - this.columnOf(b));
        sparsity.push(slopes.map(([symbol]) => this.columnOf(symbol)));
        return slopes.map(([symbol, slope]) => ({
          place: { vector: "out", index: entry++ },
          value: slope,
          label: `${label} ∂ ${symbol.name}`,
        }));
      }),
    }));
    addNumericFunction(this.module, { name, doc, vectors: STATIC_VECTORS, layout: this.layout, groups });
    return { evaluate: new Code(name), sparsity };
  }

  addProcedure(
    name: string,
    doc: string,
    { code }: SteadyProcedure,
    parameters: readonly SymbolExpr[],
  ): object | undefined {
    const { graph, variables } = this.model;
    const entries = new Map<SymbolExpr, readonly [row: number, column: number]>();
    const slopes = differentiateCode(graph, code, parameters, (result, parameter) => {
      const symbol = graph.symbol("result", `∂ ${result.name} / ∂ ${parameter.name}`);
      entries.set(symbol, [this.columnOf(result), this.columnOf(parameter)]);
      return symbol;
    });
    if (!slopes) return undefined;
    const sorted = [...entries].sort(([, a], [, b]) => a[0] - b[0] || a[1] - b[1]);
    const places = new Map(sorted.map(([symbol], index) => [symbol, { vector: "out", index }]));
    const layout = {
      ...this.layout,
      placeOf: (symbol: SymbolExpr) => places.get(symbol) ?? this.layout.placeOf(symbol),
    };
    addStatementFunction(this.module, { name, doc, vectors: STATIC_VECTORS, layout, code: slopes });
    const sparsity = [...this.model.parameters, ...variables].map((): number[] => []);
    for (const [, [row, column]] of sorted) sparsity[row].push(column);
    return { evaluate: new Code(name), sparsity };
  }
}

/** The entries of the dynamic Jacobian, with time taken out. */
function jacobianRows(model: AnalyzedModel): RowGroup[] {
  const { graph, shocks, auxiliaries, equations, gradientOf } = model;
  const steadyValues = new Map(auxiliaries.map(({ name, steadyValue }) => [name, steadyValue]));
  const toStatic = longRun(
    graph,
    ({ name }) => steadyValues.get(name) ?? graph.symbol(shocks.includes(name) ? "shock" : "variable", name),
  );
  const layout = dynamicLayout(model);
  return equations.map((equation, row) => ({
    heading: equationHeading(equation, row),
    rows: inColumnOrder(gradientOf(equation.residual), layout, "point").map(({ symbol, value }) => [
      `∂² ${equationLabel(equation, row)} / ∂ ${timedName(symbol)}`,
      toStatic(value),
    ]),
  }));
}

export function addParameterDerivatives(module: ModuleSource, model: AnalyzedModel, data: AnalyzedData): object {
  const { graph, parameters, variables, closedForm, procedure } = model;
  const estimated = parameters
    .filter((name) => data.estimated.includes(name))
    .map((name) => graph.symbol("parameter", name));
  const computed = procedure
    ? everyInstruction(procedure.code).flatMap(writesOf)
    : (closedForm ?? []).map(({ target }) => target);
  const moving = new Set([...estimated, ...computed.filter(({ kind }) => kind === "parameter")]);
  const [byEstimated, byParameters, byAll] = [
    (symbol: SymbolExpr): boolean => estimated.includes(symbol),
    (symbol: SymbolExpr): boolean => moving.has(symbol),
    (symbol: SymbolExpr): boolean => moving.has(symbol) || symbol.kind === "variable",
  ].map((isVarying) => createDifferentiator(graph, isVarying, "higher"));
  const writer = new SlopeWriter(module, model);
  const named = (names: readonly string[], valueOf: (name: string) => Expr | undefined, of = ""): RowGroup[] => [
    { heading: [], rows: names.map((name) => [`∂ ${of}${name} /`, valueOf(name) ?? graph.zero]) },
  ];
  const steady = ["closedFormSlopes", "How the given steady state moves with the estimated parameters."] as const;
  const closedValue = (name: string): Expr | undefined => closedForm?.find(({ target }) => target.name === name)?.value;
  return {
    static: writer.add(
      "staticSlopes",
      "How the long-run equations move with the parameters.",
      byParameters,
      model.staticEquations.map((equation, row) => ({
        heading: equationHeading(equation, row),
        rows: [[`∂ ${equationLabel(equation, row)} /`, equation.residual]],
      })),
    ),
    jacobian: writer.add(
      "jacobianSlopes",
      "How the dynamic Jacobian moves with the parameters, and with the steady state at which it is taken.",
      byAll,
      jacobianRows(model),
    ),
    // A planner's closed form takes the instruments as given, and they move too.
    closedForm:
      model.planner?.isDiscretionary === false
        ? undefined
        : procedure
          ? writer.addProcedure(...steady, procedure, estimated)
          : closedForm && writer.add(...steady, byEstimated, named([...parameters, ...variables], closedValue)),
    trends:
      data.trends.size > 0
        ? writer.add(
            "trendSlopes",
            "How the trends move with the parameters.",
            byAll,
            named(data.observed, (name) => data.trends.get(name), "the trend of "),
          )
        : undefined,
  };
}
