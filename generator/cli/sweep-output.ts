// What a finished sweep leaves: its files, a count of its verdicts, and its page.

import { warning } from "../../runtime/core/errors.js";
import { counted } from "../../runtime/core/names.js";
import { describeValues } from "../../runtime/report/labels.js";
import { styleFor } from "../../runtime/report/style.js";
import { formatTable } from "../../runtime/report/table.js";
import { sweptIn, type ReadRow } from "../../runtime/sweep/rows.js";
import { joinSweep, type SweepPart } from "../node/sweep-files.js";
import { SweepSample } from "../page/sweep-data.js";
import type { Invocation } from "./arguments.js";
import { writeReport } from "./report.js";
import { print, printDiagnostic, tell } from "./terminal.js";

/** Those that `run` would not explain. */
const OWN_WARNINGS: Readonly<Record<string, string>> = {
  "not-estimated":
    "A sweep neither estimates nor optimizes. What the file's estimation or osr would choose stays at its first value, unless you sweep it.",
  "derived-parameter":
    "The file derives a value from one that is swept and estimated. It follows here, and stays fixed in an estimation, so their likelihoods differ.",
  "terminal-values": "The file has an endval block, so the model is solved around its terminal steady state.",
  "no-variance": "No shock has a variance, so all responses and variances are 0.",
};

export async function finishSweep(
  call: Pick<Invocation, "outputFolder" | "has">,
  parts: readonly SweepPart[],
): Promise<void> {
  const [{ about }] = parts;
  const [sample, swept] = [new SweepSample(about), sweptIn(about)];
  /** The first row with each verdict, each warning, and a measure that failed. */
  const firsts = new Map<string, ReadRow>();
  let incomplete = 0;
  const { path, points, verdicts, warnings } = joinSweep(parts, call.outputFolder, (row) => {
    sample.add(row);
    const isIncomplete = row.verdict === "determinate" && row.cause !== "";
    incomplete += Number(isIncomplete);
    for (const key of [
      row.verdict,
      ...row.warnings.map((code) => `[${code}]`),
      ...(isIncomplete ? ["incomplete"] : []),
    ])
      if (!firsts.has(key)) firsts.set(key, row);
  });
  const placeOf = (key: string): string =>
    describeValues(Object.fromEntries(swept.map((name, k) => [name, firsts.get(key)!.numbers[k]])));
  const rows = Object.entries(verdicts)
    .sort(([, a], [, b]) => b - a)
    .map(([label, count]) => ({ label, cells: [`${count}`, `${((100 * count) / points).toFixed(1)}%`] }));
  print(
    `SWEEP OF ${counted(points, "point").toUpperCase()}\n${formatTable({ rows }, styleFor(process.stdout, process.env))}\n`,
  );

  const firstAt = (key: string): string => (swept.length > 3 ? "" : `, first at ${placeOf(key)}`);
  const hint = "saddlepath run, with --set for the values of such a row, gives the whole message.";
  const found = [
    ...Object.entries(warnings).map(([code, count]) =>
      Object.hasOwn(OWN_WARNINGS, code)
        ? warning(code, OWN_WARNINGS[code])
        : warning(code, `This warning came at ${counted(count, "point")}${firstAt(`[${code}]`)}.`, { hint }),
    ),
    ...(incomplete > 0
      ? [
          warning(
            "no-measure",
            `A measure failed at ${counted(incomplete, "determinate point")}${firstAt("incomplete")}.\n${firsts.get("incomplete")!.cause}`,
            { hint },
          ),
        ]
      : []),
    ...(verdicts.unsolvable
      ? [
          warning(
            "unsolvable",
            `The model could not be solved at ${counted(verdicts.unsolvable, "point")}${firstAt("unsolvable")}.\n${firsts.get("unsolvable")!.cause}`,
            { hint },
          ),
        ]
      : []),
  ];
  found.forEach(printDiagnostic);
  if (about.measures.length === 0) tell("For more than the verdict, add --measure, such as --measure steady,std.");
  tell(`Wrote ${path}`);
  const page = async (): Promise<string> =>
    (await import("../page/results-page.js")).sweepPage({
      ...sample.data(),
      model: about.model,
      fixed: describeValues(about.fixed),
      points,
      counts: verdicts,
      diagnostics: found,
    });
  if (!call.has("no-report")) await writeReport(call, page, printDiagnostic);
}
