// What the benchmark measures. `task` names a file in tasks/, which gets the row with the model's `file` added.
import { existsSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";

const PUBLISHED_FOLDER = new URL("../../../shared/conformance/models/", import.meta.url);
const EXAMPLES_FOLDER = new URL("../../examples/", import.meta.url);

const RBC_BASELINE = "dsge_mod/RBC_baseline/RBC_baseline.mod";
const DEFK = "mmb/NK_DEFK17/NK_DEFK17_rep/DEFK_nozlb_int.mod";
const mmb = (name) => `mmb/${name}/${name}_rep/${name}_rep.mod`;

const PUBLISHED = [
  { task: "resolve", model: RBC_BASELINE, order: 1, parameter: "alpha" },
  { task: "resolve", model: mmb("US_SW07"), order: 1, parameter: "crpi" },
  { task: "resolve", model: mmb("EAUS_NAWM08"), order: 1, parameter: "EA_PHIRPI" },
  { task: "resolve", model: mmb("US_FRB03"), order: 1, parameter: "fpxr1" },
  { task: "resolve", model: "dynare_jl/test/models/irbc/irbc100.mod", order: 1, parameter: "phi" },
  { task: "resolve", model: mmb("US_IN10"), order: 2, parameter: "TAYLOR_P" },
  { task: "resolve", model: "dsge_mod/Caldara_et_al_2012/Caldara_et_al_2012.mod", order: 3, parameter: "lambda" },
  { task: "resolve", model: mmb("NK_ST13"), order: 3, parameter: "rho_pi" },
  { task: "simulate", model: mmb("US_SW07"), periods: 100_000 },
  { task: "foresight", model: DEFK, periods: 300 },
  { task: "command", model: RBC_BASELINE },
  { task: "command", model: mmb("US_FRB03") },
];

/** For a checkout without the published models. */
const EXAMPLES = [
  { task: "resolve", model: "rbc.mod", order: 1, parameter: "alpha" },
  { task: "resolve", model: "nk.mod", order: 1, parameter: "phi_pi" },
  { task: "resolve", model: "medium.mod", order: 1, parameter: "h" },
  { task: "resolve", model: "medium.mod", order: 2, parameter: "h" },
  { task: "resolve", model: "medium.mod", order: 3, parameter: "h" },
  { task: "simulate", model: "medium.mod", periods: 100_000 },
  { task: "foresight", model: "transition.mod", periods: 300 },
  { task: "command", model: "rbc.mod" },
  { task: "command", model: "medium.mod" },
];

const GUIDE_GROWTH = fileURLToPath(new URL("../fixtures/models/guide_growth.txt", import.meta.url));
const GUIDE_SCHEME = {
  method: "chebyshev",
  nodes: 21,
  quadrature: 9,
  degree: 4,
  domain: { tech: [-0.1, 0.1], cap: [20, 30] },
  nodeTolerance: 1e-8,
  tolerance: 1e-6,
};
for (const list of [PUBLISHED, EXAMPLES]) list.push({ task: "project", model: GUIDE_GROWTH, scheme: GUIDE_SCHEME });
PUBLISHED.push({ task: "project", model: "solvedsge/model5a.txt", scheme: { method: "smolyak", layer: 3 } });

const ESTIMATED = fileURLToPath(new URL("estimation.mod", EXAMPLES_FOLDER));
const SMETS_WOUTERS = "dsge_mod/Smets_Wouters_2007/Smets_Wouters_2007.mod";
PUBLISHED.push(...["density", "gradient", "mode"].map((task) => ({ task, model: "dynare5/examples/fs2000.mod" })));
PUBLISHED.push({ task: "rejection", model: SMETS_WOUTERS, cause: "indeterminacy", parameter: "crpi", value: 0.5 });
for (const [list, model] of [
  [PUBLISHED, SMETS_WOUTERS],
  [EXAMPLES, ESTIMATED],
])
  list.push(
    ...["density", "gradient", "mode"].map((task) => ({ task, model })),
    { task: "chains", model, draws: 100_000 },
    { task: "samplers", model, nuts: 3000, metropolis: 200_000 },
    { task: "periods", model: ESTIMATED, periods: 10_000 },
  );

PUBLISHED.push(
  { task: "occbin", model: "dsge_mod/Guerrieri_Iacoviello_2015/Guerrieri_Iacoviello_2015_rbc.mod" },
  { task: "rule", model: "dynare5/tests/optimal_policy/OSR/osr_example.mod" },
  { task: "rule", model: "own/policy/simple_rule.mod" },
);
EXAMPLES.push({ task: "occbin", model: "occbin.mod" });

const [rows, folder] = existsSync(PUBLISHED_FOLDER) ? [PUBLISHED, PUBLISHED_FOLDER] : [EXAMPLES, EXAMPLES_FOLDER];

export const ROWS = rows.map((row) => ({
  ...row,
  name: basename(row.model).replace(/(_rep)?\.\w+$/, ""),
  file: fileURLToPath(new URL(row.model, folder)),
}));
