// Where a model comes from (an example, a link, the user's files, or `saddlepath serve`), and the buttons.

import { projectFromJson, projectToJson, type Project } from "../../generator/page/project.js";
import { SaddlepathError } from "../../runtime/core/errors.js";
import { save } from "../../templates/page/download.js";
import { element } from "./elements.js";
import { EXAMPLES } from "./examples.generated.js";
import { fragmentOf, isLink, projectIn } from "./link.js";
import { onDrop, withFiles } from "./own-files.js";
import { say } from "./status.js";
import { setUpTabs } from "./tabs.js";
import { Workbench } from "./workbench.js";

/** The tab's own storage keeps the work over a reload, and while an example is looked at. */
const [KEPT, KEEP_AFTER_MS] = ["saddlepath-playground", 500];
const OWN = "own";

const isServed = "served" in document.body.dataset;
const [choice, picker, notice] = [
  element("example", HTMLSelectElement),
  element("picker", HTMLInputElement),
  element("notice"),
];
let own: Project | undefined;
let keeping: ReturnType<typeof setTimeout> | undefined;

const workbench = new Workbench(() => {
  // An address that holds an earlier state would mislead whoever copies it.
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
  keep();
});

function keep(): void {
  own = workbench.project;
  Object.assign(choice.options[0], { hidden: false, text: `Yours: ${own.file}`, selected: true });
  clearTimeout(keeping);
  keeping = setTimeout(store, KEEP_AFTER_MS);
}

function store(): void {
  try {
    if (own) sessionStorage.setItem(KEPT, projectToJson(own));
  } catch {
    // Storage is full or forbidden, and the work then lasts as long as the page.
  }
}

function stored(): Project | undefined {
  try {
    return projectFromJson(sessionStorage.getItem(KEPT)!);
  } catch {
    return undefined;
  }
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

function openOwn(project: Project): void {
  workbench.open(project);
  keep();
}

function openChosen(): void {
  if (choice.value === OWN) return workbench.open(own!);
  const { files } = EXAMPLES[Number(choice.value)];
  workbench.open({ file: files[0][0], files: new Map(files), options: {}, values: {} });
}

const openFiles = (files: readonly File[]): Promise<void> =>
  telling(async () => {
    const project = await withFiles(workbench.project, files);
    if (project.file === workbench.project.file) workbench.replaceFiles(project);
    else workbench.open(project);
    keep();
  });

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
  const [events, hasLink] = [new EventSource("model"), isLink(location.hash)];
  let last: string | undefined;
  events.onmessage = ({ data }) => {
    const [project, isFirst] = [projectFromJson(data), last === undefined];
    notice.textContent = "";
    if (data === last) return;
    last = data;
    if (isFirst && hasLink) return;
    if (isFirst || project.file !== workbench.project.file) workbench.open(project);
    else workbench.replaceFiles(project);
    keep();
  };
  events.onerror = () => (notice.textContent = "saddlepath serve has stopped, so the page no longer follows the file.");
}

const openLink = (): Promise<void> =>
  telling(() => {
    try {
      openOwn(projectIn(location.hash));
    } finally {
      if (!workbench.project.file) openChosen();
    }
  });

choice.append(...EXAMPLES.map(({ title }, k) => new Option(title, `${k}`, false, k === 0)));
choice.onchange = () => telling(openChosen);
picker.onchange = () => openFiles([...picker.files!]).then(() => (picker.value = ""));
onDrop(openFiles);
setUpTabs(() => workbench.showDetails());
for (const id of ["order", "module"]) element(id).onchange = () => workbench.showDetails();
const ACTIONS: Readonly<Record<string, () => void>> = {
  open: () => picker.click(),
  share: () => telling(share),
  export: () => workbench.download(),
  "save-file": () => {
    const path = element("file", HTMLSelectElement).value;
    const [, name, ending = "txt"] = /([^/]*?)(?:\.(\w+))?$/.exec(path)!;
    save(name, ending, new Blob([workbench.project.files.get(path) as string]));
  },
  pin: () => workbench.results.pin(),
  reset: () => workbench.resetSliders(),
  again: () => workbench.run(),
  cancel: () => (workbench.cancel(), say("Cancelled.", "cancelled")),
};
for (const [id, action] of Object.entries(ACTIONS)) element(id).onclick = action;
addEventListener("hashchange", () => isLink(location.hash) && openLink());
addEventListener("pagehide", store);

const kept = stored();
if (isLink(location.hash)) void openLink();
else if (kept && !isServed) openOwn(kept);
else if (!isServed) openChosen();
if (isServed) followFile();
