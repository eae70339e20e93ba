// Needs a running Slurm, as .ci/run starts one.
import { test } from "uvu";
import { PAGES, blocksOf, read, runExamples } from "./support/manual.js";

const submits = ({ kind, code }) => kind === "sh" && code.includes("--slurm");

for (const page of PAGES.filter((page) => blocksOf(read(page)).some(submits))) {
  const name = `the examples in ${page} run with their Slurm jobs`;
  if (process.env.SADDLEPATH_TEST_SLURM) test(name, () => runExamples(read(page), { slurm: true }));
  else {
    console.log(`Not run, as it submits jobs to Slurm; set SADDLEPATH_TEST_SLURM=1 where one runs: ${name}`);
    test.skip(name, () => {});
  }
}

test.run();
