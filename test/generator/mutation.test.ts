import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { render } from "../oracle/draft.js";
import { CLIP, randomProgram } from "../oracle/matlab-programs.js";
import { ROOT } from "../support/cli.js";
import { runText } from "../support/model.js";
import { seededRandom } from "../support/random.js";

const SMALL = 6000;
const files = ["examples", "test/fixtures/models"]
  .flatMap((folder) =>
    readdirSync(join(ROOT, folder))
      .filter((name) => /\.(mod|txt)$/.test(name))
      .map((name) => join(ROOT, folder, name)),
  )
  .map((path) => readFileSync(path, "utf8"))
  .filter((text) => text.length < SMALL);

const INSERTS = `; ( ) [ ] { } ' " $ # @ @{ @#if /* // % = , : ^ - * / 0 -1 1e308 1e-308 NaN (+1) (-3) end; if for \n
  model; var steady; __proto__ constructor log( STEADY_STATE( EXPECTATION(-1)( \u0000 é`.split(/ +/);

function mutate(text: string, random: () => number) {
  const tokens = text.replace(/(\/\/|%).*/g, "").match(/\w+(\.\d+)?|\s+|[^]/g);
  const place = () => Math.floor(random() * tokens.length);
  const like = (token) =>
    tokens.filter((other) => /^\d/.test(other) === /^\d/.test(token) && /\w/.test(other) === /\w/.test(token));
  const pick = (list) => list[Math.floor(random() * list.length)];
  for (let edits = 1 + Math.floor(random() * 2); edits > 0; edits--) {
    const at = place();
    pick([
      () => tokens.splice(at, 1 + Math.floor(random() * 3)),
      () => tokens.splice(at, 0, pick(INSERTS)),
      () => tokens.splice(at, 1, pick(INSERTS)),
      () => tokens.splice(at, 1, pick(like(tokens[at]))),
      () => tokens.splice(at, 1, pick(like(tokens[at]))),
    ])();
  }
  return tokens.join("");
}

test("a mutated file gives a result or a diagnostic, never an internal error", () => {
  const random = seededRandom(Number(process.env.MUTATION_SEED ?? 7));
  let solved = 0;
  for (let trial = 0; trial < Number(process.env.MUTATIONS ?? 600); trial++) {
    const text = mutate(files[trial % files.length], random);
    let outcome;
    try {
      outcome = runText(text);
    } catch (error) {
      assert.unreachable(`${error.stack}\n${text}`);
    }
    if (outcome.error)
      assert.ok(outcome.error.line > 0 && outcome.error.code !== "internal", `${outcome.error.message}\n${text}`);
    else solved++;
  }
  assert.ok(solved > 20, "some mutations should leave a model that solves");
});

test("so does a mutated steady-state file, or a mutated MATLAB program", () => {
  const random = seededRandom(Number(process.env.MUTATION_SEED ?? 7));
  const [model, steady] = ["search.mod", "search_steadystate.m"].map((name) =>
    readFileSync(join(ROOT, "examples", name), "utf8"),
  );
  let solved = 0;
  for (let trial = 0; trial < Number(process.env.MUTATIONS ?? 600); trial++) {
    const [text, name, code] =
      trial % 3 === 0
        ? [model, "model_steadystate.m", steady]
        : [
            "var y; parameters p q k; p = 0.4; q = 0.6;\nscript\nk = r(1);\nmodel; y = k; end; steady;",
            "script.m",
            render(randomProgram(trial).draft),
          ];
    const files = { [name]: mutate(code, random), "clip.m": CLIP };
    let outcome;
    try {
      outcome = runText(text, {}, { readFile: (path) => files[path] });
    } catch (error) {
      assert.unreachable(`${error.stack}\n${files[name]}`);
    }
    if (outcome.error) assert.ok(outcome.error.line > 0, `${outcome.error.message}\n${files[name]}`);
    else solved++;
  }
  assert.ok(solved > 20, "some mutations should leave code that runs");
});

test.run();
