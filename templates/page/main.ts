// The script of the results page, and of inspect's page, which has only formulas to typeset.

import { typeset } from "./math.js";
import { showResults } from "./results.js";

function unpack(_: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || !("" in value)) return value;
  const text = atob(value[""] as string);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Float64Array(bytes.buffer);
}

document.querySelectorAll<HTMLElement>("[data-tex]").forEach(typeset);
const results = document.querySelector("script#results")?.textContent;
if (results) showResults(JSON.parse(results, unpack));
