// The script of the results page, and of inspect's page, which has only formulas to typeset.

import { fromBase64 } from "../../runtime/core/base64.js";
import { html } from "./dom.js";
import { watch } from "./live.js";
import { typeset } from "./math.js";
import { resultsIn } from "./results.js";
import { showSweep } from "./sweep.js";

function unpack(_: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || !("" in value)) return value;
  return new Float64Array(fromBase64(value[""] as string).buffer);
}

for (const formula of document.querySelectorAll<HTMLElement>("[data-tex]")) watch(typeset(formula));
const results = document.querySelector("script#results")?.textContent;
if (results) resultsIn(document.body.appendChild(html("div")))(JSON.parse(results, unpack));
const sweep = document.querySelector("script#sweep")?.textContent;
if (sweep) showSweep(document.body.appendChild(html("div")), JSON.parse(sweep, unpack));
