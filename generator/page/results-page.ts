import { toBase64 } from "../../runtime/core/base64.js";
import type { PageData } from "./data.js";
import { htmlPage } from "./html.js";
import { type RunRecord, pageModel, pageResults } from "./page-data.js";

/** JSON for a script element. Arrays go as bytes, since printing their digits would be most of the page's cost. */
function toJson(data: PageData): string {
  const pack = (_: string, value: unknown): unknown =>
    value instanceof Float64Array
      ? { "": toBase64(new Uint8Array(value.buffer, value.byteOffset, value.byteLength)) }
      : value;
  return JSON.stringify(data, pack).replaceAll("<", "\\u003c");
}

export function resultsPage(run: RunRecord): string {
  const { name, model } = run;
  const body = `<noscript>This page draws its charts with JavaScript.</noscript>
<script id="results" type="application/json">${toJson({ ...pageModel(model), ...pageResults(run) })}</script>`;
  return htmlPage(model?.file ?? name, `${name}: results`, body);
}
