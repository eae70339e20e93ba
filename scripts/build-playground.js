// dist/playground: the playground as static files, with the licences of the libraries in it.
import { copyFileSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const [SOURCE, OUT] = ["examples/playground", "dist/playground"];
const read = (path) => readFileSync(path, "utf8");

/** Each title, with the model's file and then its companions. */
const EXAMPLES = [
  ["New Keynesian, three equations", "nk.mod"],
  ["Real business cycle", "rbc.mod"],
  ["Medium scale, as Smets–Wouters", "medium.mod"],
  ["Search, with a steady-state file", "search.mod", "search_steadystate.m"],
  ["Liquidity trap, perfect foresight", "liquidity_trap.mod"],
  ["Transition after news", "transition.mod"],
  ["Lower bound, by OccBin", "occbin.mod"],
  ["Optimal policy", "optimal-policy.mod"],
  ["History and forecasts", "history.mod", "economy.inc", "economy.csv"],
  ["Bayesian estimation", "estimation.mod", "economy.inc", "economy.csv"],
  ["Growth, in SolveDSGE's language", "growth.txt"],
];

export function embedExamples() {
  const examples = EXAMPLES.map(([title, ...names]) => ({
    title,
    files: names.map((name) => [name, read(`examples/${name}`)]),
  }));
  const code = `export const EXAMPLES: { title: string; files: [string, string][] }[] = ${JSON.stringify(examples)};\n`;
  writeFileSync(`${SOURCE}/examples.generated.ts`, code);
}

function licences({ inputs }) {
  const folders = new Set(
    Object.keys(inputs).flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  const texts = [...folders].sort().flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => /^(licen[cs]e|third-party-notices)/i.test(name))
      .map((name) => `${folder.replace(/^.*node_modules\//, "")}\n\n${read(`${folder}/${name}`)}`),
  );
  return [`saddlepath\n\n${read("LICENSE")}`, ...texts].join(`\n${"-".repeat(80)}\n`);
}

export async function buildPlayground() {
  const { metafile } = await build({
    entryPoints: ["main.ts", "worker.ts", "extras.ts", "style.css"].map((name) => `${SOURCE}/${name}`),
    outdir: OUT,
    bundle: true,
    minify: true,
    metafile: true,
    loader: { ".woff2": "dataurl" },
    target: "es2022",
    logLevel: "warning",
  });
  for (const name of ["index.html", "sandbox.html"]) copyFileSync(`${SOURCE}/${name}`, `${OUT}/${name}`);
  writeFileSync(`${OUT}/licences.txt`, licences(metafile));
}
