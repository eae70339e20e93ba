// The open model: its text and its sliders in, its results out.

import { flagsOf, type Project } from "../../generator/page/project.js";
import { fileNameOf, modelNameOf } from "../../generator/parse/source.js";
import type { Diagnostic } from "../../runtime/core/errors.js";
import type { Values } from "../../runtime/core/results.js";
import { save } from "../../templates/page/download.js";
import { codePane, derivativesPane } from "./detail-panes.js";
import { Editor } from "./editor.js";
import { element } from "./elements.js";
import { Jobs } from "./jobs.js";
import type { Outline, Reply, Sources, TaskName, Tasks } from "./protocol.js";
import { ResultsPane } from "./results-pane.js";
import { Sliders } from "./sliders.js";
import { expect, say, showProgress } from "./status.js";
import { currentTab, openTab } from "./tabs.js";

const TYPING_PAUSE_MS = 250;

const firstLineOf = (diagnostics: readonly Diagnostic[]): string | undefined => {
  const error = diagnostics.find(({ severity }) => severity === "error");
  return error && `${error.line === undefined ? "" : `Line ${error.line}: `}${error.message.split("\n")[0]}`;
};

export class Workbench {
  private sources: Sources = { file: "", files: new Map(), options: {} };
  private values: Values = {};
  private inForce: Values = {};
  private outline: Outline | undefined;
  /** Counts the models that were opened, so that a late reply about another is dropped. */
  private opened = 0;
  private typing: ReturnType<typeof setTimeout> | undefined;
  /** Looking inside a model must not wait for its estimation, nor stop it. */
  private readonly jobs = { run: new Jobs("run"), details: new Jobs("details"), export: new Jobs("export") };
  private readonly fileChoice = element("file", HTMLSelectElement);
  private readonly editor = new Editor(element("editor"), (path, text) => this.edit(path, text));
  private readonly sliders = new Sliders(
    element("slider-list"),
    element("find-slider", HTMLInputElement),
    (name, value) => this.move(name, value),
  );
  private readonly panes = { derivatives: derivativesPane(), code: codePane() };
  readonly results = new ResultsPane(
    { problem: element("problem"), pins: element("pins"), results: element("outcome"), pin: element("pin") },
    (found) => this.goTo(found),
  );

  /** `onChange` hears of each edit with its file, and of each move of a slider. */
  constructor(private readonly onChange: (edited?: string) => void) {
    this.fileChoice.onchange = () => this.showFile(this.fileChoice.value);
  }

  get project(): Project {
    return { ...this.sources, values: this.values };
  }

  open(project: Project): void {
    this.cancel();
    [this.outline, this.inForce, this.values] = [undefined, {}, project.values];
    this.opened++;
    this.editor.forgetFiles();
    this.sliders.clear();
    this.results.clear();
    this.replaceFiles(project);
  }

  /** The sliders and the pins stay. */
  replaceFiles({ file, files, options }: Sources): void {
    this.sources = { file, files, options };
    const flags = flagsOf(options);
    element("options").hidden = flags.length === 0;
    element("options").firstElementChild!.textContent = `Solved with ${flags.join(" ")}, whatever the text says.`;
    document.title = `${file} · saddlepath`;
    const choices = [...files].map(([path, content]) =>
      Object.assign(new Option(path, path), { disabled: typeof content !== "string" }),
    );
    this.fileChoice.replaceChildren(...choices);
    this.showFile(typeof files.get(this.editor.path) === "string" ? this.editor.path : file);
    this.run();
  }

  dropOptions(): void {
    this.replaceFiles({ ...this.sources, options: { includePaths: this.sources.options.includePaths } });
    this.onChange();
  }

  resetSliders(): void {
    this.setValues({});
  }

  cancel(): void {
    for (const jobs of Object.values(this.jobs)) jobs.cancel();
  }

  run(): void {
    clearTimeout(this.typing);
    const { sources, values, opened } = this;
    expect("Solving", () => this.results.markStale());
    this.jobs.run.submit({
      task: "run",
      argument: undefined,
      sources,
      values,
      hear: (reply) => opened === this.opened && this.hear(reply, sources, values),
    });
    this.showDetails();
  }

  showDetails(): void {
    const tab = currentTab();
    if (tab === "derivatives")
      this.ask("derivatives", Number(element("order", HTMLSelectElement).value), this.panes.derivatives);
    if (tab === "code") this.ask("code", element("module", HTMLSelectElement).value || undefined, this.panes.code);
  }

  download(): void {
    const name = modelNameOf(this.sources.file);
    this.ask("export", undefined, ({ text, diagnostics }) => {
      save(name, "ts", new Blob([text], { type: "text/plain" }));
      say([`Exported ${name}.ts.`, ...diagnostics.map(({ message }) => message)].join(" "));
    });
  }

  private ask<Name extends TaskName>(
    task: Name,
    argument: Tasks[Name][0],
    show: (result: Tasks[Name][1]) => void,
  ): void {
    const pane = task === "export" ? undefined : element(task);
    const jobs = pane ? this.jobs.details : this.jobs.export;
    if (pane) pane.ariaBusy = "true";
    else expect("Exporting");
    const hear = (reply: Reply<Name>): void => {
      if (reply.kind === "done") show(reply.result);
      else if (reply.kind !== "failed") return;
      const failure = reply.kind === "failed" ? firstLineOf(reply.diagnostics)! : "";
      if (!pane) return void (failure && say(`Cannot export. ${failure}`));
      pane.ariaBusy = `${jobs.isBusy || failure !== ""}`;
      pane.querySelector(".bad")!.textContent = failure;
    };
    jobs.submit({ task, argument, sources: this.sources, values: this.values, hear });
  }

  private hear(reply: Reply<"run">, sources: Sources, values: Values): void {
    if (reply.kind === "progress") {
      this.results.markStale();
      return showProgress(reply.task, reply.share);
    }
    const { diagnostics } = reply.kind === "done" ? reply.result : reply;
    if (sources === this.sources) this.editor.mark(diagnostics);
    if (reply.kind === "compiled") return this.takeOutline(reply.outline);
    if (reply.kind === "failed") this.results.explain(diagnostics);
    else {
      this.inForce = reply.result.inForce;
      this.showSliders();
      this.results.hear({ ran: reply.result, outline: this.outline!, sources, values });
    }
    say(firstLineOf(diagnostics) ?? "");
    if (this.jobs.run.isBusy) expect("Solving", () => this.results.markStale());
  }

  /** A slider lets go of a value that an edit has changed or removed, or the edit would seem to do nothing. */
  private takeOutline(outline: Outline): void {
    const before = (this.outline ?? outline).fileValues;
    const kept = Object.entries(this.values).filter(
      ([name]) => Object.hasOwn(outline.fileValues, name) && outline.fileValues[name] === before[name],
    );
    const lost = Object.keys(this.values).filter((name) => !Object.hasOwn(before, name));
    this.editor.outline = this.outline = outline;
    this.inForce = {};
    if (kept.length < Object.keys(this.values).length) this.setValues(Object.fromEntries(kept));
    else this.showSliders();
    if (lost.length > 0)
      element("notice").textContent =
        `${lost.join(", ")} cannot be set in this model, and was left as the file has it.`;
  }

  private showSliders(): void {
    if (this.outline) this.sliders.show(this.outline, this.values, this.inForce);
    element("reset", HTMLButtonElement).disabled = Object.keys(this.values).length === 0;
  }

  private setValues(values: Values): void {
    this.values = values;
    this.showSliders();
    this.run();
    this.onChange();
  }

  private move(name: string, value?: number): void {
    const others = Object.entries(this.values).filter(([other]) => other !== name);
    this.setValues(Object.fromEntries(value === undefined ? others : [...others, [name, value]]));
  }

  private edit(path: string, text: string): void {
    this.sources = { ...this.sources, files: new Map(this.sources.files).set(path, text) };
    clearTimeout(this.typing);
    this.typing = setTimeout(() => this.run(), TYPING_PAUSE_MS);
    this.onChange(path);
  }

  private showFile(path: string): void {
    this.fileChoice.value = path;
    this.editor.show(path, this.sources.files.get(path) as string);
  }

  private goTo(found: Diagnostic): void {
    const path = [...this.sources.files].find(
      ([own, content]) => typeof content === "string" && fileNameOf(own) === fileNameOf(found.file ?? ""),
    )?.[0];
    openTab("model");
    this.showFile(path ?? this.sources.file);
    this.editor.goTo(found);
  }
}
