// What the `write_latex_*` commands write: whole documents, for pdflatex.

import type { AnalyzedEquation, AnalyzedModel } from "../analyze/model.js";
import { generatedHeader } from "../emit/header.js";
import { nodesOf, type Expr } from "../symbolic/expr.js";
import { latexName, latexText, latexWriter } from "../symbolic/latex.js";

export interface TypesetEquation {
  readonly title: string;
  readonly latex: string;
}

export function latexDocument(file: string, body: readonly string[]): string {
  const preamble = [
    "\\documentclass{article}",
    "\\usepackage[T1]{fontenc}",
    "\\usepackage[landscape,margin=2cm]{geometry}",
    "\\usepackage{amsmath,amssymb,longtable}",
    "\\setlength{\\parindent}{0pt}",
  ];
  return `%${generatedHeader(file).slice(2)}${[...preamble, "\\begin{document}", ...body, "\\end{document}"].join("\n")}\n`;
}

export const equationTitle = (number: number, name: string | undefined): string =>
  `Equation ${number}${name === undefined ? "" : `: ${name}`}`;

export const localsIn = (roots: readonly Expr[]): Extract<Expr, { op: "named" }>[] =>
  [...nodesOf(roots)].filter((expr) => expr.op === "named");

/** The local variables that the equations use, and then the equations: as written, or as residuals. */
export function typesetEquations(
  { labels, graph }: AnalyzedModel,
  equations: readonly AnalyzedEquation[],
  form: "written" | "dynamic" | "static",
): TypesetEquation[] {
  const latex = latexWriter(labels, form !== "static");
  const sides = equations.map(({ sides, residual }) => (form === "written" && sides) || [residual, graph.zero]);
  return [
    ...localsIn(sides.flat()).map((local) => ({
      title: "Local variable",
      latex: `${latex(local)} = ${latex(local.args[0])}`,
    })),
    ...equations.map(({ description, complementarity: bound }, row) => ({
      title: equationTitle(row + 1, description.name),
      latex:
        sides[row].map(latex).join(" = ") +
        (bound
          ? ` \\;\\perp\\; ${[latex(bound.lower), latexName(bound.variable, labels), latex(bound.upper)].filter((side) => !/^-?\\infty$/.test(side)).join(" < ")}`
          : ""),
    })),
  ];
}

export const writtenEquations = (model: AnalyzedModel): TypesetEquation[] =>
  typesetEquations(
    model,
    model.equations.slice(0, model.planner?.isDiscretionary ? model.planner.constraints : model.staticEquations.length),
    "written",
  );

export const displayed = ({ title, latex }: TypesetEquation): string =>
  `${title ? `\n\\textbf{${latexText(title)}}\n` : ""}\\[ ${latex} \\]`;

function nameTable({ labels }: AnalyzedModel, title: string, names: readonly string[], values?: Float64Array): string {
  const rows = names.map((name, i) => [
    `\\texttt{${latexText(name)}}`,
    `$${latexName(name, labels)}$`,
    values ? `$${Number(values[i].toPrecision(6))}$` : "",
    latexText(labels.get(name)?.longName ?? ""),
  ]);
  const lines = rows.map((cells) => `${cells.join(" & ")} \\\\`);
  return [`\\section*{${title}}`, "\\begin{longtable}{llrl}", ...lines, "\\end{longtable}"].join("\n");
}

/** The file of a command, named by what follows `write_latex_`. `parameters` are the values in force. */
export function latexFile(model: AnalyzedModel, kind: string, parameters: Float64Array): [name: string, text: string] {
  const undated = latexWriter(model.labels, false);
  const bodies: Readonly<Record<string, () => readonly string[]>> = {
    original_model: () => writtenEquations(model).map(displayed),
    dynamic_model: () => typesetEquations(model, model.equations, "dynamic").map(displayed),
    static_model: () => typesetEquations(model, model.staticEquations, "static").map(displayed),
    steady_state_model() {
      const values = model.closedForm ?? [];
      const targets = new Set(values.map(({ target }) => target.name));
      const locals = localsIn(values.map(({ value }) => value)).filter(({ name }) => !targets.has(name));
      const lines = [...locals.map((value) => ({ target: value, value })), ...values].map(({ target, value }) => {
        const definition = value.op === "named" && value.name === target.name ? value.args[0] : value;
        return displayed({ title: "", latex: `${undated(target)} = ${undated(definition)}` });
      });
      return lines.length > 0 ? lines : ["The model has no closed-form steady state."];
    },
    definitions: () => [
      nameTable(model, "Variables", model.variables),
      nameTable(model, "Shocks", model.shocks),
      nameTable(model, "Parameters", model.parameters),
    ],
    parameter_table: () => [nameTable(model, "Parameters", model.parameters, parameters)],
  };
  return [`${kind.replace(/_model$/, "")}.tex`, latexDocument(model.file, bodies[kind]())];
}
