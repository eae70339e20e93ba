// Holds a random MATLAB program against Octave: with known numbers, in the file's program, and in a steady-state file.
import { runText } from "../../dist/generator/node/index.js";
import { render } from "./draft.js";
import { CLIP } from "./matlab-programs.js";

const ANSWERS = Array.from({ length: 11 }, (_, k) => `y${k + 1}`);
const TOLERANCE = 1e-8;

function ours(program, { p, q }, place) {
  const known = place === "known numbers" ? `p = ${p}; q = ${q};\n` : "p = M_.params(1); q = M_.params(2);\n";
  const isSteady = place === "a steady-state file";
  const files = {
    "clip.m": CLIP,
    [isSteady ? "model_steadystate.m" : "calibration.m"]: isSteady
      ? `function [r, params, check] = own(ys, exo, M_, options_)\nparams = M_.params; check = 0;\n${known}${program}`
      : known + program,
  };
  const guesses = ANSWERS.map((name, k) => `${name} = r(${k + 1});`).join(" ");
  const text = `var ${ANSWERS.join(" ")}; parameters first second; first = ${p}; second = ${q};
    model; ${ANSWERS.map((name) => `${name} = ${name}(-1);`).join(" ")} end;
    ${isSteady ? "" : `calibration\ninitval; ${guesses} end;`}
    steady;`;
  const { steps, diagnostics } = runText(text, { readFile: (path) => files[path] });
  return steps[0]
    ? Object.values(steps[0].steadyState)
    : diagnostics.find(({ severity }) => severity === "error").message;
}

/** How the two disagree, if they do. */
export async function matlabDisagreement(rivals, { draft, values }) {
  const program = render(draft);
  const theirs = await rivals.octaveAnswer({ "clip.m": CLIP }, `p = ${values.p}; q = ${values.q};\n${program}`);
  if (!theirs) return { kind: "Octave stops", isExcused: true };
  for (const kind of ["known numbers", "parameters", "a steady-state file"]) {
    const found = ours(program, values, kind);
    if (typeof found === "string" || theirs.some((value, k) => !(Math.abs(value - found[k]) <= TOLERANCE)))
      return {
        kind,
        detail: `with ${kind}, p = ${values.p}, q = ${values.q}\n// Octave: ${theirs}\n// Ours: ${found}`,
      };
  }
}
