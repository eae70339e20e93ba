import { createSolver } from "saddlepath/runtime";
import model, { type Shock } from "../nk.mod";
import { drawChart } from "./chart.js";

const PERIODS = 16;
const SHOWN = ["y", "pi", "i"] as const;

const solver = createSolver(model);
const baseline = solver.solve();
const form = document.querySelector("form")!;
const verdict = document.querySelector("#verdict")!;
const charts = document.querySelector<HTMLElement>("#charts")!;

function readSlider(id: string): number {
  const { value, valueAsNumber } = document.getElementById(id) as HTMLInputElement;
  document.querySelector(`output[for=${id}]`)!.textContent = value;
  return valueAsNumber;
}

function update(): void {
  const rule = { phi_pi: readSlider("phi_pi"), phi_y: readSlider("phi_y") };
  const shock = new FormData(form).get("shock") as Shock;
  const isDeterminate = solver.determinacy(rule).verdict === "determinate";
  const { beta, kappa } = baseline.parameters;
  const needed = 1 - ((1 - beta) * rule.phi_y) / kappa;
  verdict.textContent = isDeterminate
    ? ""
    : "Indeterminate: no single path can be drawn. If people expect more inflation, this rule lets the real interest " +
      `rate fall, spending rises, and they are proved right. Raise the response to inflation above ${needed.toFixed(2)}.`;

  const [paths, before] = [isDeterminate ? solver.solve(rule) : undefined, baseline].map((solution) =>
    solution?.irf(shock, { periods: PERIODS }),
  );
  charts.replaceChildren(
    ...SHOWN.map((name) => drawChart(model.labels.get(name)!.longName!, paths?.[name], before![name])),
  );
}

form.addEventListener("input", update);
update();
