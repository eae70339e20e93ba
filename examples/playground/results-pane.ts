// The results of the latest run beside the pinned ones, and why a run has none.

import type { PageSolve } from "../../generator/page/data.js";
import type { Diagnostic } from "../../runtime/core/errors.js";
import { short } from "../../runtime/core/names.js";
import type { Values } from "../../runtime/core/results.js";
import { describeValues } from "../../runtime/report/labels.js";
import { button, html } from "../../templates/page/dom.js";
import { update } from "../../templates/page/live.js";
import { diagnosticText, resultsIn } from "../../templates/page/results.js";
import { rootCharts } from "../../templates/page/roots.js";
import type { Outline, Ran, Sources } from "./protocol.js";

export interface Run {
  readonly ran: Ran;
  readonly outline: Outline;
  readonly sources: Sources;
  /** Of the sliders that were moved. */
  readonly values: Values;
}

const MOST_NAMED = 3;

const MEANINGS: Readonly<Record<string, string>> = {
  indeterminacy:
    "Many paths now satisfy the equations, so beliefs alone could move the economy. Too few roots lie outside the unit circle to pin down the variables that look ahead.",
  "no-stable-solution":
    "Every path that satisfies the equations now explodes. More roots lie outside the unit circle than the variables that look ahead can offset.",
};

const valuesOf = ({ ran }: Run, names: readonly string[]): string =>
  describeValues(
    Object.fromEntries(
      names.flatMap((name) => (Object.hasOwn(ran.inForce, name) ? [[name, Number(short(ran.inForce[name], 6))]] : [])),
    ),
  );

/** The values that differ among the runs: those that sliders set, or else those that edits changed. */
function differing(runs: readonly Run[]): string[] {
  const names = Object.keys(runs[0].ran.inForce).filter((name) =>
    runs.some(({ ran }) => ran.inForce[name] !== runs[0].ran.inForce[name]),
  );
  const isDerived = (name: string): boolean =>
    runs.every(
      ({ values, outline }) =>
        !Object.hasOwn(values, name) && outline.fileValues[name] === runs[0].outline.fileValues[name],
    );
  return names.filter((name) => !isDerived(name));
}

/** A file that solves twice may change a value in between, and the solves' own labels then tell of it. */
const holdsThroughout = ({ ran, values }: Run, name: string): boolean =>
  Object.hasOwn(values, name) ||
  ran.solves.length === 1 ||
  ran.solves.every(({ label }) => !label.includes(`${name} = `) && !label.includes("more changes"));

export class ResultsPane {
  private readonly show: ReturnType<typeof resultsIn>;
  private pins: { readonly run: Run; readonly name: string }[] = [];
  private pinned = 0;
  /** The last run that solved. */
  private last: Run | undefined;

  constructor(
    private readonly parts: Readonly<Record<"problem" | "pins" | "results" | "pin", HTMLElement>>,
    private readonly goTo: (found: Diagnostic) => void,
  ) {
    this.show = resultsIn(parts.results, Infinity);
  }

  clear(): void {
    [this.pins, this.pinned, this.last] = [[], 0, undefined];
    this.markStale();
    update(this.parts.problem);
    this.draw();
  }

  markStale(): void {
    this.setCurrent(false);
  }

  /** Whether the results shown are those of the text and the sliders. Only those can be pinned. */
  private setCurrent(isCurrent: boolean): void {
    this.parts.results.classList.toggle("stale", !isCurrent);
    this.parts.pin.toggleAttribute("disabled", !isCurrent);
  }

  pin(): void {
    this.pins.push({ run: this.last!, name: `pin ${++this.pinned}` });
    this.draw();
  }

  hear(run: Run): void {
    const { isUnsolvable, diagnostics, roots } = run.ran;
    if (!isUnsolvable) {
      this.last = run;
      this.setCurrent(true);
      update(this.parts.problem);
      return this.draw();
    }
    const code = diagnostics.findLast(({ severity }) => severity === "error")?.code ?? "";
    const moved = this.last ? differing([run, this.last]).slice(0, MOST_NAMED) : [];
    const crossing =
      moved.length > 0 &&
      `The model solved at ${valuesOf(this.last!, moved)}, and does not at ${valuesOf(run, moved)}. `;
    const meaning = Object.hasOwn(MEANINGS, code) && MEANINGS[code];
    this.explain(
      diagnostics,
      [html("p", {}, crossing && html("b", {}, crossing), meaning)],
      meaning ? rootCharts(roots.slice(-1)) : [],
    );
  }

  explain(diagnostics: readonly Diagnostic[], before: readonly Node[] = [], after: readonly Node[] = []): void {
    const errors = diagnostics.filter(({ severity }) => severity === "error").map(({ message }) => message);
    const shown = diagnostics
      .filter(({ severity, message }) => severity === "error" || (severity === "warning" && !errors.includes(message)))
      .map((found) =>
        html(
          "div",
          {},
          diagnosticText(found),
          found.line !== undefined && button(`Go to line ${found.line}`, () => this.goTo(found)),
        ),
      );
    const rest =
      this.last && html("p", { class: "note" }, "The faded results below are from the last run that solved.");
    this.markStale();
    update(this.parts.problem, html("section", {}, ...before, ...shown, ...after, rest));
  }

  private draw(): void {
    const { last, pins, parts } = this;
    const unpin = (pin: (typeof pins)[number]): HTMLElement =>
      button(`Remove ${pin.name}`, () => ((this.pins = pins.filter((other) => other !== pin)), this.draw()));
    update(parts.pins, ...pins.map(unpin));
    parts.results.hidden = !last;
    if (!last) return;
    const runs = [{ run: last, name: "now" }, ...pins];
    const names = differing(runs.map(({ run }) => run));
    const solves = runs.flatMap(({ run, name }) =>
      run.ran.solves.map((solve): PageSolve => {
        const more = names.length > MOST_NAMED && `${names.length - MOST_NAMED} more changes`;
        const words = [
          run.ran.solves.length > 1 && solve.label,
          valuesOf(
            run,
            names.slice(0, MOST_NAMED).filter((own) => holdsThroughout(run, own)),
          ),
          more,
          run.sources !== last.sources && "earlier text",
        ];
        return pins.length > 0
          ? { ...solve, label: [name, words.filter(Boolean).join(", ")].filter(Boolean).join(": ") }
          : solve;
      }),
    );
    this.show({ ...last.ran, ...last.outline, solves });
  }
}
