import { toBase64 } from "../../runtime/core/base64.js";
import type { PageData } from "./data.js";
import { htmlPage } from "./html.js";
import { type RunRecord, pageModel, pageResults } from "./page-data.js";
import { type SweepPageData } from "./sweep-data.js";

/** JSON for a script element. Arrays go as bytes, since printing their digits would be most of the page's cost. */
function toJson(data: PageData | SweepPageData): string {
  const pack = (_: string, value: unknown): unknown =>
    value instanceof Float64Array
      ? { "": toBase64(new Uint8Array(value.buffer, value.byteOffset, value.byteLength)) }
      : value;
  return JSON.stringify(data, pack).replaceAll("<", "\\u003c");
}

const bodyOf = (
  id: string,
  data: PageData | SweepPageData,
): string => `<noscript>This page draws its charts with JavaScript.</noscript>
<script id="${id}" type="application/json">${toJson(data)}</script>`;

export function resultsPage(run: RunRecord): string {
  const { name, model } = run;
  return htmlPage(
    model?.file ?? name,
    `${name}: results`,
    bodyOf("results", { ...pageModel(model), ...pageResults(run) }),
  );
}

export const sweepPage = (data: SweepPageData): string =>
  htmlPage(data.model, `${data.model}: sweep`, bodyOf("sweep", data));
