import type { PageData, PageSolve } from "../../generator/page/data.js";
import type { Diagnostic } from "../../runtime/core/errors.js";
import { formatDiagnostic } from "../../runtime/report/diagnostic.js";
import { html, lineSample, note } from "./dom.js";
import { isOnScreen, REST_MS, update } from "./live.js";
import { sectionsOf, type Section } from "./sections.js";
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

function partsOf([title, about, content]: Section): (Node | undefined | false)[] {
  const made = content();
  return made.length > 0 ? [html("h2", {}, title), note(about) as Node | undefined, ...made] : [];
}

/** Lays out the results in `root`. The function shows them, and later others in their place. */
export function resultsIn(root: HTMLElement, comparedAtFirst = COMPARED_AT_FIRST): (data: PageData) => void {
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
    return html("label", { title: summary ?? "" }, box, lineSample(i), label);
  }

  /** While results follow one another fast, only the sections on the screen keep up. The rest do when they pause. */
  function draw(isHurried = false): void {
    const longNames = new Map(data.longNames);
    const view: View = {
      solves: data.solves
        .map((solve, colour) => ({ ...solve, colour }))
        .filter((_, i) => opened.get(`solve ${i}`) ?? i < comparedAtFirst),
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
    const all = sectionsOf(data, view, sought !== "");
    update(header, html("h1", {}, data.name), about, diagnosticsOf(view, data.diagnostics));
    if (isHurried) {
      const seen = [...main.children].filter(isOnScreen);
      for (const section of all) {
        const own = seen.find(({ id }) => id === section[0].toLowerCase());
        if (own) update(own, ...partsOf(section));
      }
      return;
    }
    const sections = all
      .map((section) => [section[0], partsOf(section)] as const)
      .filter(([, parts]) => parts.length > 0);
    update(links, ...sections.map(([title]) => linkTo(title)));
    update(
      main,
      ...sections.map(([title, parts]) => html("section", { id: title.toLowerCase() }, ...parts)),
      sections.length === 0 &&
        sought !== "" &&
        html("section", {}, note(`Nothing matches “${sought}”. Search by a variable's name or long name.`)),
    );
  }

  let timer: ReturnType<typeof setTimeout> | undefined;
  search.oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(() => draw(), TYPING_PAUSE_MS);
  };
  let resting: ReturnType<typeof setTimeout> | undefined;
  return (given) => {
    const isHurried = resting !== undefined && given.name === data.name;
    data = given;
    draw(isHurried);
    clearTimeout(resting);
    resting = setTimeout(() => ((resting = undefined), isHurried && draw()), REST_MS);
  };
}
