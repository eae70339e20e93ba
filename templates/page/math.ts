import temml from "temml";
import { whenInView } from "./dom.js";

/** Replaces an element's text by its `data-tex`, typeset. TeX that cannot be read leaves the text. */
export function typeset(element: HTMLElement): HTMLElement {
  return whenInView(element, () => {
    const made = document.createElement("span");
    try {
      temml.render(`\\displaystyle ${element.dataset.tex}`, made, { throwOnError: true, wrap: "tex" });
      element.replaceChildren(made);
    } catch {
      element.classList.add("note");
    }
  });
}
