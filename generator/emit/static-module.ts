import type { StaticBlock } from "../../runtime/core/model.js";
import type { AnalyzedModel, ClosedFormValue } from "../analyze/model.js";
import { nodesOf } from "../symbolic/expr.js";
import { inColumnOrder, jacobianGroups, residualGroups } from "./equation-groups.js";
import { staticLayout, type Layout } from "./layout.js";
import { ModuleSource } from "./module-source.js";
import { addNumericFunction } from "./numeric-function.js";
import { addProcedure } from "./steady-procedure.js";
import { Code, literal } from "./text.js";

const INPUTS = ["values", "shocks", "parameters"];

/** Small blocks share their functions up to this many equations: solving one then costs little more than its own. */
const SECTION_SIZE = 16;

function groupIntoSections(blocks: readonly StaticBlock[]): StaticBlock[][] {
  const sections: StaticBlock[][] = [];
  let size = Infinity;
  for (const block of blocks) {
    size += block.equations.length;
    if (size > SECTION_SIZE) {
      sections.push([]);
      size = block.equations.length;
    }
    sections.at(-1)!.push(block);
  }
  return sections;
}

function addClosedForm(module: ModuleSource, layout: Layout, values: readonly ClosedFormValue[]): object {
  const places = values.map(({ target }) => layout.placeOf(target));
  const outputs = values.map(({ value }, i) => ({ place: places[i], value }));
  // Everything is computed, in the file's order, before anything is stored: a stored parameter may also be an input.
  const first = [...nodesOf(values.map(({ value }) => value))]
    .filter(({ op }) => op === "named")
    .sort((a, b) => a.id - b.id);
  addNumericFunction(module, {
    name: "closedForm",
    doc: "The file's steady_state_model.",
    vectors: INPUTS,
    layout,
    groups: [{ heading: [], first, outputs }],
  });
  const indicesIn = (name: string): number[] =>
    places.flatMap(({ vector, index }) => (vector === name ? [index] : [])).sort((a, b) => a - b);
  return { evaluate: new Code("closedForm"), variables: indicesIn("values"), parameters: indicesIn("parameters") };
}

function addAuxiliaries(module: ModuleSource, layout: Layout, { auxiliaries, variables }: AnalyzedModel): Code {
  const outputs = auxiliaries.flatMap(({ name, kind, definition, steadyValue: value }, i) =>
    kind === "multiplier"
      ? []
      : [{ place: { vector: "values", index: variables.length + i }, value, label: `${name} = ${definition}` }],
  );
  addNumericFunction(module, {
    name: "fillAuxiliaries",
    doc: "The steady state of the auxiliary variables, from that of the declared ones.",
    vectors: INPUTS,
    layout,
    groups: [{ heading: [], outputs }],
  });
  return new Code("fillAuxiliaries");
}

export function staticModule(model: AnalyzedModel): ModuleSource {
  const module = new ModuleSource("static");
  const layout = staticLayout(model);
  const equations = model.staticEquations;
  const rows = equations.map(({ residual }) => inColumnOrder(model.gradientOf(residual), layout, "values"));
  const groupsOf = { residual: residualGroups(equations), jacobian: jacobianGroups(equations, rows) };
  const closedForm = model.procedure
    ? addProcedure(module, layout, model.procedure, INPUTS)
    : model.closedForm && addClosedForm(module, layout, model.closedForm);

  const sections = groupIntoSections(model.staticBlocks).map((blocks, index, all) => {
    const own = blocks.flatMap((block) => block.equations).sort((a, b) => a - b);
    const add = (kind: keyof typeof groupsOf, doc: string): Code => {
      const name = all.length === 1 ? kind : `${kind}${index + 1}`;
      addNumericFunction(module, {
        name,
        doc,
        vectors: [...INPUTS, "out"],
        layout,
        groups: own.map((row) => groupsOf[kind][row]),
      });
      return new Code(name);
    };
    const residual = add("residual", "The left side of each equation minus its right side, with time taken out.");
    return { residual, jacobian: add("jacobian", "Their nonzero derivatives, in the order of `sparsity`."), blocks };
  });

  const fillAuxiliaries = model.equations.length > equations.length ? addAuxiliaries(module, layout, model) : undefined;
  const descriptions = model.hasStaticTags ? equations.map(({ description }) => description) : undefined;
  const sparsity = rows.map((row) => row.map(({ column }) => column));
  const plain = literal({ equations: descriptions, closedForm, sections, fillAuxiliaries, sparsity });
  const { planner, variables } = model;
  const commitment = planner?.isDiscretionary === false && {
    declared: variables.length,
    constraints: planner.constraints,
    instruments: planner.instruments.map((name) => variables.indexOf(name)),
  };
  if (commitment) module.imports.add("underCommitment");
  module.constants.set("staticModel", commitment ? `underCommitment(${literal(commitment)}, ${plain})` : plain);
  return module;
}
