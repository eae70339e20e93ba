// The script of the results page, and of inspect's page, which has only formulas to typeset.

import { fromBase64 } from "../../runtime/core/base64.js";
import { typeset } from "./math.js";
import { showResults } from "./results.js";

function unpack(_: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || !("" in value)) return value;
  return new Float64Array(fromBase64(value[""] as string).buffer);
}

document.querySelectorAll<HTMLElement>("[data-tex]").forEach(typeset);
const results = document.querySelector("script#results")?.textContent;
if (results) showResults(JSON.parse(results, unpack));
