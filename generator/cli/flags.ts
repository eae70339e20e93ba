export type Verb = "run" | "sweep" | "merge" | "build" | "export" | "inspect" | "serve" | "examples";

export interface Flag {
  /** What follows the flag, as the help shows it; absent for a switch. */
  readonly value?: string;
  readonly short?: string;
  readonly repeatable?: boolean;
  readonly commands: readonly Verb[];
  readonly help: string;
  /** Where it means something else to one command. */
  readonly helpOf?: Partial<Record<Verb, string>>;
}

export const COMMANDS: Readonly<Record<Verb, string>> = {
  run: "solve the model, and print what its commands ask for (the default)",
  sweep: "solve the model at many values of its parameters, and write a row for each",
  merge: "join the parts of a sweep or an estimation that --shard made",
  build: "write the model as typed modules",
  export: "write the solved model as one file with no dependencies",
  inspect: "show the model's structure, and its derivatives",
  serve: "open the model in the playground, with an editor and sliders",
  examples: "copy the example models into a folder",
};

export const isVerb = (word: string): word is Verb => Object.hasOwn(COMMANDS, word);

const ALL = ["run", "sweep", "build", "export", "inspect", "serve"] as const;
const SOLVING = ["run", "export"] as const;

export const FLAGS = {
  out: {
    value: "PATH",
    commands: ["run", "sweep", "merge", "build", "export", "examples"],
    help: "the folder for written files (default: the model's name, beside it)",
    helpOf: {
      export: "the file to write: .ts, .js or .mjs (default: the model's name with .ts, beside it)",
      merge: "the folder for written files (default: the first that is named)",
      examples: "the folder to copy them into (default: examples)",
    },
  },
  define: {
    value: "NAME=VALUE",
    short: "D",
    repeatable: true,
    commands: ALL,
    help: "set a macro variable",
  },
  include: {
    value: "DIR",
    short: "I",
    repeatable: true,
    commands: ALL,
    help: "a folder to search for @#include",
  },
  "skip-matlab": { commands: ALL, help: "go on past MATLAB code that could change a result" },
  over: {
    value: "NAME=FROM:TO:COUNT",
    repeatable: true,
    commands: ["sweep"],
    help: "evenly spaced values, or a list: NAME=0.5,0.9. Several make a grid.",
  },
  points: {
    value: "FILE",
    commands: ["sweep"],
    help: "a CSV file with a column for each parameter and a row for each point",
  },
  measure: {
    value: "WHAT,…",
    repeatable: true,
    commands: ["sweep"],
    help: "columns to add: steady:y, mean:y, std:y, irf:y:e:4, loss, welfare, likelihood, …",
  },
  json: { value: "PATH", commands: ["run", "merge"], help: "write the results as JSON; - for standard output" },
  print: { commands: ["run", "merge"], help: "print the results, even where the file says noprint or nograph" },
  vars: { value: "NAME,…", repeatable: true, commands: ["run", "merge"], help: "report on these variables only" },
  open: { commands: ["run", "serve", "sweep", "merge"], help: "open the page in a browser" },
  port: { value: "N", commands: ["serve"], help: "the port on this computer (default: 5180, or the next free one)" },
  "no-report": { commands: ["run", "sweep", "merge"], help: "do not write report.html" },
  csv: { commands: ["run", "merge"], help: "write paths, simulations, impulse responses and moments as CSV" },
  mat: { commands: ["run", "merge"], help: "write NAME_results.mat, with Dynare's oo_ and M_" },
  set: {
    value: "NAME=VALUE",
    repeatable: true,
    commands: [...SOLVING, "inspect", "serve", "sweep"],
    help: 'fix a parameter, "stderr e" or "corr e, u"; what is derived from it follows',
    helpOf: { run: 'fix a parameter, "stderr e" or "corr e, u"; rho=0.5,0.9 solves both and compares them' },
  },
  guess: {
    value: "NAME=VALUE,…",
    repeatable: true,
    commands: [...SOLVING, "inspect", "sweep"],
    help: "starting values for the steady state",
  },
  cutoff: {
    value: "X",
    commands: [...SOLVING, "sweep"],
    help: "roots below this modulus are stable (default: 1.000001)",
  },
  order: { value: "N", commands: ALL, help: "the order of approximation, 1 to 3 (default: the file's)" },
  irf: { value: "N", commands: ["run", "sweep"], help: "periods of each impulse response" },
  periods: { value: "N", commands: ["run", "sweep"], help: "periods to simulate" },
  seed: {
    value: "N|random",
    commands: ["run", "sweep"],
    help: "the seed of random draws (default: fixed, so that a run repeats)",
  },
  data: { value: "FILE", commands: ["run", "sweep"], help: "the data, in place of the file's datafile" },
  "no-mode": { commands: ["run"], help: "estimation: stay at the first values, as mode_compute=0" },
  "find-mode": { commands: ["run"], help: "estimation: search for the mode, whatever mode_compute says" },
  draws: {
    value: "N",
    commands: ["run", "sweep"],
    help: "estimation: the draws of each chain, as mh_replic",
    helpOf: { sweep: "so many points, drawn from the priors" },
  },
  chains: { value: "N", commands: ["run"], help: "estimation: the number of chains, as mh_nblocks" },
  sampler: { value: "NAME", commands: ["run"], help: "estimation: metropolis (the default) or nuts" },
  resume: {
    commands: ["run", "sweep"],
    help: "go on from the draws that an earlier run saved",
    helpOf: { sweep: "refuse to start anew if the unfinished sweep in --out is another" },
  },
  workers: { value: "N", commands: ["run", "sweep"], help: "threads to use (default: one for each core)" },
  shard: {
    value: "I/N",
    commands: ["run", "sweep"],
    help: "estimation: draw only share I of N of the chains, for merge to join",
    helpOf: { sweep: "solve only share I of N of the points, for merge to join" },
  },
  slurm: {
    value: "N",
    commands: ["run", "sweep"],
    help: "submit N shards to Slurm, and a job that merges them; sbatch's own options follow --",
  },
  method: { value: "NAME", commands: SOLVING, help: "solve globally: chebyshev, smolyak or piecewise" },
  degree: {
    value: "N,…",
    commands: SOLVING,
    help: "chebyshev: a complete polynomial, or with a list a tensor product",
  },
  nodes: { value: "N,…", commands: SOLVING, help: "chebyshev and piecewise: nodes along each state" },
  layer: { value: "N,…", commands: SOLVING, help: "smolyak: the layer, or one for each state" },
  "node-kind": { value: "KIND", commands: SOLVING, help: "chebyshev: roots or extrema; smolyak: extrema or even" },
  quadrature: {
    value: "N|monomial",
    commands: SOLVING,
    help: "Gauss–Hermite nodes for each shock, or a monomial rule",
  },
  domain: {
    value: "NAME=LOW:HIGH,…",
    repeatable: true,
    commands: SOLVING,
    help: "the states' ranges (default: fitted to where the economy goes)",
  },
  accuracy: { value: "X", commands: SOLVING, help: "projection refines its grid until no Euler error is larger" },
  tolerance: { value: "X", commands: SOLVING, help: "projection ends at this relative change (default: 1e-9)" },
  iterations: { value: "N", commands: SOLVING, help: "projection gives up after so many (default: 2000)" },
  at: { value: "NAME=VALUE,…", repeatable: true, commands: ["run"], help: "give the global policies at these states" },
  js: { commands: ["build"], help: "write JavaScript with declarations, not TypeScript" },
  standalone: { commands: ["build"], help: "as --js, with the runtime in the folder: nothing need be installed" },
  watch: { commands: ["run", "build"], help: "start again whenever the file, or one that it reads, is saved" },
  equation: { value: "N|NAME", commands: ["inspect"], help: "only this equation" },
  wrt: { value: "NAME", commands: ["inspect"], help: 'only derivatives in this, such as "k(-1)", or in a parameter' },
  static: { commands: ["inspect"], help: "the long-run model" },
  format: { value: "FORMAT", commands: ["inspect"], help: "text (the default), latex, json or html" },
  verify: { commands: ["inspect"], help: "check the generated derivatives against finite differences" },
} as const satisfies Record<string, Flag>;

export type FlagName = keyof typeof FLAGS;
