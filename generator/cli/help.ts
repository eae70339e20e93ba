import { COMMANDS, FLAGS, type Flag, type Verb } from "./flags.js";

type Example = readonly [words: string, meaning: string];

const EXAMPLES: Readonly<Record<Verb, readonly Example[]>> = {
  run: [
    ["rbc.mod", "run its commands, and write rbc/report.html"],
    ["rbc.mod --set rho=0.5,0.9", "solve twice, and compare"],
    ["rbc.mod --vars y,c --irf 20 --watch", "two variables, again on every save"],
    ["rbc.mod --json results.json", "keep every number"],
  ],
  sweep: [
    ["sweep nk.mod --over phi_pi=0:3:61", "where the model is determinate"],
    ["sweep nk.mod --over phi_pi=1:3:21 --over rho_u=0.5,0.9 --measure std:pi", "a moment on a grid"],
    ["sweep sw.mod --draws 100000 --slurm 8 -- --time=30", "draws from the priors, on a cluster"],
  ],
  merge: [
    ["merge out", "join the shards that were given --out out"],
    ["merge a b --out whole", "from several folders"],
  ],
  build: [
    ["build rbc.mod --out src/rbc", "modules to import"],
    ["build rbc.mod --js --order 2", "in JavaScript, with second derivatives"],
  ],
  export: [
    ["export rbc.mod --out rbc.ts", "irf, simulate and step in one file"],
    ["export rbc.mod --method smolyak", "a global solution"],
  ],
  inspect: [
    ["inspect rbc.mod", "the structure, and every derivative"],
    ['inspect rbc.mod --equation 3 --wrt "k(-1)"', "one of them"],
  ],
  serve: [
    ["serve rbc.mod --open", "follow the file as you save it"],
    ["serve", "the playground with its examples"],
  ],
  examples: [["examples", "write examples/rbc.mod and the others"]],
};

const OPERANDS: Partial<Record<Verb, string>> = { merge: " FOLDER…", serve: " [FILE]", examples: "" };

function section(title: string, rows: readonly Example[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return [title, ...rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`)].join("\n");
}

const examplesOf = (examples: readonly Example[]): string =>
  section(
    "Examples",
    examples.map(([words, meaning]) => [`saddlepath ${words}`, meaning]),
  );

function flagsOf(verb: Verb, title: string): string {
  const rows = Object.entries<Flag>(FLAGS)
    .filter(([, { commands }]) => commands.includes(verb))
    .map(([name, { value, short, help, helpOf }]): Example => [
      `${short ? `-${short}, ` : ""}--${name}${value ? ` ${value}` : ""}`,
      helpOf?.[verb] ?? help,
    ]);
  return section(title, rows);
}

/** Of one command, or else of all, with the flags of the default one. */
export function helpText(verb?: Verb): string {
  const parts = verb
    ? [
        `saddlepath ${verb}: ${COMMANDS[verb]}.`,
        `Usage\n  saddlepath ${verb}${OPERANDS[verb] ?? " FILE"} [FLAGS]`,
        flagsOf(verb, "Flags"),
        examplesOf(EXAMPLES[verb]),
      ]
    : [
        "saddlepath compiles and solves DSGE models.",
        "Usage\n  saddlepath [COMMAND] FILE [FLAGS]\n  saddlepath COMMAND --help\n  saddlepath --version",
        section("Commands", Object.entries(COMMANDS)),
        flagsOf("run", "Flags of run; saddlepath COMMAND --help lists those of the others"),
        examplesOf(Object.values(EXAMPLES).map(([first]) => first)),
      ];
  return parts.join("\n\n");
}
