import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { ts } from "ts-morph";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../generator/node/index.js";
import { ROOT } from "../support/cli.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");

/** The compiler's errors in these files, as if they stood in a folder of this package. */
function typeErrors(files: Record<string, string>) {
  const paths = new Map(Object.entries(files).map(([name, text]) => [join(ROOT, "test", name), text]));
  const options = {
    strict: true,
    noUnusedLocals: true,
    noUnusedParameters: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    types: [],
    skipLibCheck: true,
    noLib: false,
  };
  const host = ts.createCompilerHost(options);
  const libraries = join(ROOT, "node_modules/typescript/lib");
  Object.assign(host, {
    getDefaultLibLocation: () => libraries,
    getDefaultLibFileName: () => join(libraries, "lib.es2022.d.ts"),
    fileExists: (path) => paths.has(path) || ts.sys.fileExists(path),
    readFile: (path) => paths.get(path) ?? ts.sys.readFile(path),
  });
  const diagnostics = ts.getPreEmitDiagnostics(ts.createProgram([...paths.keys()], options, host));
  return diagnostics.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "));
}

for (const example of ["rbc", "search"]) {
  test(`examples/${example} is what ${example}.mod compiles to`, async () => {
    const readFile = (path) => (existsSync(join(ROOT, path)) ? read(path) : undefined);
    const { files } = await compile(read(`examples/${example}.mod`), { file: `examples/${example}.mod`, readFile });
    const committed = readdirSync(join(ROOT, "examples", example)).filter((name) => name.endsWith(".ts"));
    assert.equal(Object.keys(files).sort(), committed.sort());
    for (const name of committed) assert.fixture(files[name], read(`examples/${example}/${name}`));
  });
}

test("compiled MATLAB code passes tsc --strict", async () => {
  const code = `v = zeros(1, 20); for k = 1:a, v(k) = k; if k > 3, break; end; end
    try, if a > 2, error('no'); end; r = [1 a; 2 3]\\[1; a]; catch, r = [0; 0]; end
    [x, miss] = fsolve(@(x) x^2 - v(2) - r(1), 1); if miss > 1, x = fzero(@(t) t - a, 1); end\n`;
  const { files } = await compile(
    `var y; parameters a b; a = 3;\n${code}b = x; model; y = b; end; stoch_simul(order=1);\nset_param_value('b', oo_.mean(1));\nsteady;`,
    {
      readFile: (path) =>
        path === "model_steadystate.m"
          ? `function [ys, check] = f(ys, exo)\nglobal M_\na = M_.params(1); check = 0;\n${code}ys = x;`
          : undefined,
    },
  );
  assert.equal(typeErrors(files), []);
});

test("awkward names and text pass tsc --strict, and a misspelt parameter does not", async () => {
  const { files } = await compile(
    `var new (long_name='*/ </script> "x" \\') y; parameters toString (long_name='*/ @ts-nocheck') unused; toString = 1;
    model; [name='*/ oops\u2028 @ts-expect-error'] new = -y(-2)^2*toString; y = (1 == 2) + normcdf(new(+2)); end; check;`,
    { file: "odd */ name.mod" },
  );
  const use = `import { createSolver } from "saddlepath/runtime"; import model from "./index.js";
    createSolver(model).solve({ toString: 2 }).steadyState.new.toFixed(); createSolver(model).solve({ toString: 2, unusde: 1 });`;
  const errors = typeErrors({ ...files, "use.ts": use });
  assert.is(errors.length, 1, errors.join("\n"));
  assert.match(errors[0], "unusde");
  assert.not.match(Object.values(files).join(), "</script");
});

test.run();
