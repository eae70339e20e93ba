import { COMMANDS, FLAGS, type Flag } from "./flags.js";

const row = (left: string, right: string): string => `  ${left.padEnd(24)} ${right}`;

export function helpText(): string {
  const groups = new Map<string, string[]>();
  for (const [name, { value, short, commands, help }] of Object.entries<Flag>(FLAGS)) {
    const title = `Flags of ${commands.join(", ")}`;
    const usage = `${short ? `-${short}, ` : ""}--${name}${value ? ` ${value}` : ""}`;
    groups.set(title, [...(groups.get(title) ?? []), row(usage, help)]);
  }
  return [
    "saddlepath compiles and solves DSGE models.",
    "Usage\n  saddlepath [COMMAND] FILE [FLAGS]\n  saddlepath --help | --version",
    ["Commands", ...Object.entries(COMMANDS).map(([name, help]) => row(name, help))].join("\n"),
    ...[...groups].map(([title, rows]) => [title, ...rows].join("\n")),
    `Examples
  saddlepath rbc                                   run rbc.mod
  saddlepath rbc.mod --set beta=0.98 --irf 20      with another discount factor
  saddlepath rbc.mod --json results.json           keep every number
  saddlepath build rbc.mod --out src/rbc           modules to import`,
  ].join("\n\n");
}
