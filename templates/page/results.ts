import type { PageData, PageSolve } from "../../generator/page/data.js";
import type { Diagnostic } from "../../runtime/core/errors.js";
import { formatDiagnostic } from "../../runtime/report/diagnostic.js";
import { html, note, swatch } from "./dom.js";
import { update } from "./live.js";
import { sectionsOf } from "./sections.js";
import { folding, type View } from "./view.js";

const COMPARED_AT_FIRST = 6;
/** Of the page and of a section, in pixels. */
const MARGINS = 58;
const TYPING_PAUSE_MS = 120;

export const diagnosticText = (found: Diagnostic): HTMLElement =>
  html("pre", { class: found.severity }, formatDiagnostic(found, { color: false, width: 110 }).trimEnd());

function diagnosticsOf(view: View, diagnostics: readonly Diagnostic[]): HTMLElement {
  const others = diagnostics.filter(({ severity }) => severity !== "error");
  const warnings = others.filter(({ severity }) => severity === "warning").length;
  const summary = html("summary", {}, `Warnings and notes (${others.length})`);
  return html(
    "div",
    { class: "diagnostics" },
    ...diagnostics.filter(({ severity }) => severity === "error").map(diagnosticText),
    others.length > 0 &&
      folding(view, "warnings", warnings > 0 && warnings < 3, summary, () => others.map(diagnosticText)),
  );
}

function matcherOf(search: string, longNames: View["longNames"]): View["matches"] {
  const words = search
    .toLowerCase()
    .split(",")
    .map((word) => word.trim())
    .filter(Boolean);
  return (name) =>
    words.length === 0 ||
    words.some(
      (word) =>
        name.toLowerCase().includes(word) || (word.length > 2 && longNames.get(name)?.toLowerCase().includes(word)),
    );
}

/** The address is left alone, since the playground keeps a model in it. */
function linkTo(title: string): HTMLElement {
  const link = html("a", { href: `#${title.toLowerCase()}` }, title);
  link.onclick = (event) => {
    event.preventDefault();
    document.getElementById(title.toLowerCase())!.scrollIntoView();
  };
  return link;
}

/** Lays out the results in `root`. The function shows them, and later others in their place. */
export function resultsIn(root: HTMLElement): (data: PageData) => void {
  const search = html("input", {
    type: "search",
    placeholder: "Find variables: y, pi",
    "aria-label": "Find variables",
  });
  const [header, links, main] = [html("header"), html("div", { class: "links" }), html("main")];
  const opened = new Map<string, boolean>();
  let data: PageData;
  root.append(header, html("nav", {}, links, search), main);

  function choiceOf(view: View, { label, summary }: PageSolve, i: number): HTMLElement {
    const checked = view.solves.some(({ colour }) => colour === i);
    const box = Object.assign(html("input", { type: "checkbox" }), {
      checked,
      onchange: () => view.setOpen(`solve ${i}`, !checked),
    });
    return html("label", { title: summary ?? "" }, box, swatch(i), label);
  }

  function draw(): void {
    const longNames = new Map(data.longNames);
    const view: View = {
      solves: data.solves
        .map((solve, colour) => ({ ...solve, colour }))
        .filter((_, i) => opened.get(`solve ${i}`) ?? i < COMPARED_AT_FIRST),
      longNames,
      width: (root.clientWidth || innerWidth) - MARGINS,
      matches: matcherOf(search.value, longNames),
      isOpen: (part) => opened.get(part),
      setOpen: (part, isOpen) => (opened.set(part, isOpen), draw()),
    };
    const about =
      data.solves.length > 1
        ? html(
            "fieldset",
            {},
            html("legend", {}, "Compare"),
            ...data.solves.map((solve, i) => choiceOf(view, solve, i)),
          )
        : html("div", {}, note(data.solves[0]?.summary));
    const sought = search.value.trim();
    const sections = sectionsOf(data, view, sought !== "").filter(([, , content]) => content.length > 0);
    update(header, html("h1", {}, data.name), about, diagnosticsOf(view, data.diagnostics));
    update(links, ...sections.map(([title]) => linkTo(title)));
    update(
      main,
      ...sections.map(([title, about, content]) =>
        html("section", { id: title.toLowerCase() }, html("h2", {}, title), note(about), ...content),
      ),
      sections.length === 0 &&
        sought !== "" &&
        html("section", {}, note(`Nothing matches “${sought}”. Search by a variable's name or long name.`)),
    );
  }

  let timer: ReturnType<typeof setTimeout> | undefined;
  search.oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(draw, TYPING_PAUSE_MS);
  };
  return (given) => {
    data = given;
    draw();
  };
}
