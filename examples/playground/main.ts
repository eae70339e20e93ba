// Where a model comes from (an example, a link, the user's files, or `saddlepath serve`), and the buttons.

import { projectFromJson, type Project } from "../../generator/page/project.js";
import { SaddlepathError } from "../../runtime/core/errors.js";
import { save } from "../../templates/page/download.js";
import { element } from "./elements.js";
import { EXAMPLES } from "./examples.generated.js";
import { fragmentOf, isLink, projectIn } from "./link.js";
import { onDrop, withFiles } from "./own-files.js";
import { Shelf, type Entry } from "./shelf.js";
import { describeValues } from "../../runtime/report/labels.js";
import { say } from "./status.js";
import { setUpTabs } from "./tabs.js";
import { Workbench } from "./workbench.js";

/** Below this height, open sliders would leave a phone no room for a chart. */
const SHORT_PHONE = "(max-width: 52rem) and (max-height: 46rem)";

const STOPPED = "saddlepath serve has stopped, so the page no longer follows the file.";

const isServed = "served" in document.body.dataset;
const [choice, picker, notice] = [
  element("example", HTMLSelectElement),
  element("picker", HTMLInputElement),
  element("notice"),
];
const shelf = new Shelf(choice);

const workbench = new Workbench((edited) => {
  // An address that holds an earlier state would mislead whoever copies it.
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
  notice.textContent = "";
  keep(edited);
});

/** An example becomes the user's own with its first change. */
function keep(edited?: string): void {
  const entry = (shelf.open ??= shelf.add({ project: workbench.project, unsaved: [] }));
  entry.project = workbench.project;
  if (edited !== undefined && !entry.unsaved.includes(edited)) entry.unsaved.push(edited);
  shelf.changed();
}

async function telling(action: () => unknown): Promise<void> {
  notice.textContent = "";
  try {
    await action();
  } catch (error) {
    if (!(error instanceof SaddlepathError)) throw error;
    notice.textContent = `${error.message} ${error.diagnostics[0].hint ?? ""}`;
  }
}

function openOwn(entry: Entry): void {
  shelf.open = entry;
  shelf.changed();
  workbench.open(entry.project);
}

function openChosen(): void {
  if (shelf.chosen) return openOwn(shelf.chosen);
  const { files } = EXAMPLES[Number(choice.value)];
  shelf.open = undefined;
  shelf.changed();
  workbench.open({ file: files[0][0], files: new Map(files), options: {}, values: {} });
}

/** The sliders and the pins stay. Edits that the new files would overwrite go into the menu. */
function replaceFiles(entry: Entry, project: Project): void {
  const lost = entry.unsaved.filter((path) => entry.project.files.get(path) !== project.files.get(path));
  if (lost.length > 0) {
    shelf.copy(entry.project, lost);
    notice.textContent = `${lost.join(", ")} was replaced. The text as you edited it here is in the menu.`;
  }
  entry.project = { ...project, values: entry.project.values };
  entry.unsaved = entry.unsaved.filter((path) => !lost.includes(path));
  if (entry === shelf.open) workbench.replaceFiles(project);
  shelf.changed();
}

const openFiles = (files: readonly File[]): Promise<void> =>
  telling(async () => {
    const project = await withFiles(workbench.project, files);
    if (project.file !== workbench.project.file) return openOwn(shelf.add({ project, unsaved: [] }));
    keep();
    replaceFiles(shelf.open!, project);
  });

function saveFile(): void {
  const [path, { files, values }] = [element("file", HTMLSelectElement).value, workbench.project];
  const [, name, ending = "txt"] = /([^/]*?)(?:\.(\w+))?$/.exec(path)!;
  save(name, ending, new Blob([files.get(path) as string]));
  if (shelf.open) shelf.open.unsaved = shelf.open.unsaved.filter((other) => other !== path);
  if (Object.keys(values).length > 0) say(`The file holds the text, without the sliders' ${describeValues(values)}.`);
}

async function share(): Promise<void> {
  history.replaceState(null, "", fragmentOf(workbench.project));
  const where = location.hostname === "127.0.0.1" ? " It opens only where this playground is running." : "";
  try {
    await navigator.clipboard.writeText(location.href);
    say(`The link is copied. It holds the model, its files and the sliders.${where}`);
  } catch {
    say(`The link is in the address bar. It holds the model, its files and the sliders.${where}`);
  }
}

/** The server sends the file as it connects, and after each save. */
function followFile(): void {
  const events = new EventSource("model");
  events.onmessage = ({ data }) => {
    const [project, { served }] = [projectFromJson(data), shelf];
    if (notice.textContent === STOPPED) notice.textContent = "";
    const entry = served?.project.file === project.file ? served : shelf.add({ project, unsaved: [], onDisk: data });
    if (served && served !== entry) served.onDisk = undefined;
    if (entry.onDisk !== data) replaceFiles(Object.assign(entry, { onDisk: data }), project);
    // After a reload the server may be another, with another file.
    if (!workbench.project.file || (served && served !== entry)) openOwn(entry);
    else shelf.changed();
  };
  events.onerror = () => (notice.textContent = STOPPED);
}

const openLink = (): Promise<void> =>
  telling(() => {
    try {
      openOwn(shelf.add({ project: projectIn(location.hash), unsaved: [] }));
    } finally {
      if (!workbench.project.file) openChosen();
    }
  });

element("examples").append(...EXAMPLES.map(({ title }, k) => new Option(title, `${k}`, false, k === 0 && !shelf.open)));
element("sliders", HTMLDetailsElement).open = !matchMedia(SHORT_PHONE).matches;
choice.onchange = () => telling(openChosen);
picker.onchange = () => openFiles([...picker.files!]).then(() => (picker.value = ""));
onDrop(openFiles);
setUpTabs(() => workbench.showDetails());
for (const id of ["order", "module"]) element(id).onchange = () => workbench.showDetails();
const ACTIONS: Readonly<Record<string, () => void>> = {
  open: () => picker.click(),
  share: () => telling(share),
  export: () => workbench.download(),
  "save-file": saveFile,
  "drop-options": () => workbench.dropOptions(),
  pin: () => workbench.results.pin(),
  reset: () => workbench.resetSliders(),
  again: () => workbench.run(),
  cancel: () => (
    workbench.cancel(),
    workbench.results.markStale(),
    say("Cancelled. Any faded results are from an earlier run.", "cancelled")
  ),
};
for (const [id, action] of Object.entries(ACTIONS)) element(id).onclick = action;
addEventListener("hashchange", () => isLink(location.hash) && openLink());

if (isLink(location.hash)) void openLink();
else if (shelf.open) openOwn(shelf.open);
else if (!isServed) openChosen();
if (isServed) followFile();
