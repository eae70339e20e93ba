import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createSolver, project } from "../../../runtime/index.js";
import { ROOT, saddlepath, scratchFolder } from "../../support/cli.js";
import { modelFrom } from "../../support/model.js";
import { assertNear } from "../../support/near.js";

const load = (file: string) => modelFrom(readFileSync(join(ROOT, "examples", file), "utf8"), { order: 3 });
const perturbed = (order: number, overrides?) => (model) => createSolver(model, { order }).solve(overrides);
const projected = (method) => (model) => project(model, { method, onWarning() {} });
console.warn = () => {};

for (const [file, flags, solve] of [
  ["nk.mod", "--set phi_pi=2", perturbed(1, { phi_pi: 2 })],
  ["rbc.mod", "--order 2", perturbed(2)],
  ["growth.txt", "--order 2", perturbed(2)],
  ["growth.txt", "--order 3", perturbed(3)],
  ["burnside.mod", "--order 3", perturbed(3)],
  ["growth.txt", "--method chebyshev", projected("chebyshev")],
  ["rbc.mod", "--method smolyak", projected("smolyak")],
  ["irreversible.mod", "--method piecewise", projected("piecewise")],
] as const) {
  test(`${file} ${flags}: the exported file gives the runtime's numbers, in an empty folder`, async () => {
    const out = join(scratchFolder(), "model.mjs");
    const run = saddlepath(["export", join("examples", file), "--out", out, ...flags.split(" ")]);
    assert.is(run.status, 0, run.stderr);
    assert.not.match(readFileSync(out, "utf8"), /^import|\beval\b|WebAssembly|Function\(/m);
    const exported = await import(pathToFileURL(out).href);
    const model = load(file);
    const solution = solve(model);
    const [shock] = model.shocks;
    const initial = model.variables.includes("k") ? { k: 1.01 * solution.steadyState.k } : {};
    const state = exported.initialState(initial);
    const steps = [exported.step(state, { [shock]: 0.01 }), exported.step(state)];
    const stepped = solution.simulate({ periods: 2, initial, shocks: { [shock]: [0.01] } });
    const irf = { periods: 8, size: -2, replications: 70 };
    const pairs = [exported, solution].map((one) => [one.irf(shock, irf), one.simulate({ periods: 30, seed: 4 })]);
    for (const name of model.variables) {
      for (const k of [0, 1]) assertNear(pairs[0][k][name], pairs[1][k][name], 1e-10, name);
      assertNear([steps[0][name], steps[1][name]], stepped[name], 1e-11, name);
    }
    assert.equal(exported.steadyState, solution.steadyState);
    assert.throws(() => exported.irf("nothing"), /no "nothing"/);
  });
}

test("exported and standalone code passes tsc with nothing installed, and names are literal types", () => {
  const folder = scratchFolder();
  const make = (command: string, out: string, ...flags: string[]) =>
    assert.is(saddlepath([command, "examples/rbc.mod", "--out", join(folder, out), ...flags]).status, 0);
  make("export", "a.ts", "--order", "3");
  make("export", "b.ts", "--method", "piecewise", "--nodes", "5");
  make("export", "c.js", "--method", "chebyshev");
  make("build", "rbc", "--standalone");
  writeFileSync(
    join(folder, "use.ts"),
    `import * as a from "./a.js"; import * as b from "./b.js"; import * as c from "./c.js";
    import model from "./rbc/index.js"; import { createSolver } from "./rbc/runtime/index.js";
    export const paths: Float64Array[] = [a.irf("e").y, b.irf("e").y, c.irf("e").y, createSolver(model).solve().irf("e").y];
    // @ts-expect-error
    a.irf("u");
    // @ts-expect-error
    c.step(c.initialState()).nothing;
    // @ts-expect-error
    createSolver(model).solve({ betta: 1 });`,
  );
  const node = (...args: string[]) => execFileSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
  const flags = "--strict --noEmit --target es2022 --lib es2022 --module preserve use.ts".split(" ");
  assert.is(node(join(ROOT, "node_modules/typescript/bin/tsc"), ...flags), "");
  assert.is(node("rbc/main.js"), saddlepath(["examples/rbc.mod", "--out", scratchFolder()]).stdout);
});

test("export leaves alone a file that it did not write", () => {
  const out = join(scratchFolder(), "mine.ts");
  writeFileSync(out, "mine");
  assert.equal(
    [saddlepath(["export", "examples/rbc.mod", "--out", out]).status, readFileSync(out, "utf8")],
    [2, "mine"],
  );
});

test.run();
