// Runs seeded random model files in Dynare and in saddlepath, and prints each disagreement in its shortest form.
import { parseArgs } from "node:util";
import { hasDynare } from "../support/dynare.js";
import { disagreement } from "./compare.js";
import { render, shrink } from "./draft.js";
import { generate } from "./generate.js";
import { randomProgram } from "./matlab-programs.js";
import { matlabDisagreement } from "./matlab.js";
import { Rivals } from "./rivals.js";

const { values: flags } = parseArgs({
  options: {
    seed: { type: "string", default: "1" },
    count: { type: "string", default: "1000" },
    matlab: { type: "boolean", default: false },
    whole: { type: "boolean", default: false },
  },
});
if (!hasDynare()) {
  console.error("The oracle needs Dynare under Octave; CONTRIBUTING.md says how to install it.");
  process.exit(2);
}

const rivals = new Rivals();

async function trial({ draft, values }) {
  if (flags.matlab) {
    const found = await matlabDisagreement(rivals, { draft, values });
    return found?.isExcused ? { theirs: { steps: [], failure: found.kind } } : { theirs: { steps: [values] }, found };
  }
  const [theirs, ours] = [await rivals.dynare(render(draft, true)), rivals.ours(render(draft))];
  return { theirs, ours, found: disagreement(theirs, ours) };
}

const tally = new Map();
let [steps, disagreements] = [0, 0];
for (let seed = Number(flags.seed); seed < Number(flags.seed) + Number(flags.count); seed++) {
  const made = flags.matlab ? randomProgram(seed) : { draft: generate(seed) };
  const { draft } = made;
  const { theirs, found } = await trial(made);
  steps += theirs.steps.length;
  const stop =
    theirs.failure &&
    `${flags.matlab ? "Not compared" : "Dynare stops"}: ${theirs.failure.replace(/m\d+\.mod.*?: /, "").replace(/\d+/g, "N")}`;
  const outcome = found ? `disagree: ${found.kind}` : (stop?.slice(0, 140) ?? "agree");
  tally.set(outcome, [...(tally.get(outcome) ?? []), seed]);
  if (!found) continue;
  disagreements++;
  if (!flags.whole) await shrink(draft, async () => (await trial(made)).found?.kind === found.kind);
  const last = flags.whole ? found : (await trial(made)).found;
  console.log(`\n// Seed ${seed}: ${last.detail}\n${flags.whole ? "" : render(draft)}`);
}
rivals.close();

for (const [outcome, seeds] of tally) console.log(`${String(seeds.length).padStart(5)}  ${outcome} (seed ${seeds[0]})`);
console.log(`${flags.count} files, ${steps} results compared, ${disagreements} disagreements`);
process.exitCode = disagreements > 0 ? 1 : 0;
