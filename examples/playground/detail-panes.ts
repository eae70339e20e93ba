// The tabs that look inside the model: its derivatives, and its generated code.

import { shortValue, type Section } from "../../generator/inspect/sections.js";
import { html, note } from "../../templates/page/dom.js";
import { update } from "../../templates/page/live.js";
import { typeset } from "../../templates/page/math.js";
import { firstOf } from "../../templates/page/view.js";
import { codeViewer } from "./editor.js";
import { element } from "./elements.js";
import type { Tasks } from "./protocol.js";

const FIRST_SHOWN = 30;

export function derivativesPane(): (result: Tasks["derivatives"][1]) => void {
  const [search, opened] = [element("find-equation", HTMLInputElement), new Set<string>()];
  let shown: Tasks["derivatives"][1] = { about: "", sections: [] };
  const view = { isOpen: (part: string) => opened.has(part), setOpen: (part: string) => (opened.add(part), draw()) };

  function sectionOf({ title, source, lines }: Section): HTMLElement {
    const [first, more] = firstOf(view, title, lines, FIRST_SHOWN);
    const formulas = first.map(({ name, formula, notation, latex, value }) =>
      html(
        "div",
        { class: "formula" },
        typeset(html("div", { "data-tex": `${notation} = ${latex}` }, `${name} = ${formula}`)),
        html("span", {}, shortValue(value)),
      ),
    );
    return html(
      "section",
      {},
      html("h3", {}, title),
      source && html("p", {}, html("code", {}, source)),
      ...formulas,
      more,
    );
  }

  function draw(): void {
    const sought = search.value.trim().toLowerCase();
    const found = shown.sections.filter(({ title, source }) =>
      `${title} ${source ?? ""}`.toLowerCase().includes(sought),
    );
    const [first, more] = firstOf(view, "", found, FIRST_SHOWN);
    update(
      element("formulas"),
      note(found.length > 0 ? shown.about : "No equation matches.") as Node,
      ...first.map(sectionOf),
      more,
    );
  }

  search.oninput = draw;
  return (result) => {
    shown = result;
    draw();
  };
}

export function codePane(): (result: Tasks["code"][1]) => void {
  const [show, choice] = [codeViewer(element("listing")), element("module", HTMLSelectElement)];
  return ({ modules, module, text }) => {
    choice.replaceChildren(...modules.map((name) => new Option(`${name}.ts`, name, false, name === module)));
    show(text);
  };
}
