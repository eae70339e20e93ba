import temml from "temml";
import { html } from "./dom.js";
import { region } from "./live.js";

/** A command that TeX lacks, such as a file's own macro, is shown by its name. */
function typesetNow(tex: string): HTMLElement {
  const made = html("span");
  try {
    temml.render(`\\displaystyle ${tex}`, made, { throwOnError: true, wrap: "tex" });
  } catch (error) {
    const name = /Unsupported function name: \\([A-Za-z]+)/.exec(`${error}`)?.[1];
    const plainer = name && tex.replace(new RegExp(`\\\\${name}(?![A-Za-z])`, "g"), `\\mathit{${name}}`);
    if (!plainer || plainer === tex) throw error;
    return typesetNow(plainer);
  }
  return made;
}

/** A browser takes the places of subscripts from a mathematics font. Without one it may leave them on the baseline. */
let isProbed = false;

function probeFont(): void {
  isProbed = true;
  const probe = document.body.appendChild(typesetNow("x_{x}"));
  const [base, subscript] = [...probe.querySelectorAll("mi")].map((letter) => letter.getBoundingClientRect());
  document.documentElement.classList.toggle("no-math-font", subscript.bottom - base.bottom < 0.15 * base.height);
  probe.remove();
}

/** Replaces an element's text by its `data-tex`, typeset. TeX that cannot be read leaves the text. */
export function typeset(element: HTMLElement): HTMLElement {
  const [tex, text] = [element.dataset.tex!, element.textContent];
  return region(element, () => {
    if (!isProbed) probeFont();
    try {
      return [typesetNow(tex)];
    } catch {
      return [html("span", { class: "note" }, text)];
    }
  });
}
