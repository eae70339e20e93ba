// A link's fragment is "#v1=" and then the project's JSON, deflated, in URL-safe base64. Browsers send it to no server.

import { deflateSync, inflateSync, strFromU8, strToU8 } from "fflate";
import { projectFromJson, projectToJson, type Project } from "../../generator/page/project.js";
import { fromBase64, toBase64 } from "../../runtime/core/base64.js";
import { SaddlepathError } from "../../runtime/core/errors.js";

const PREFIX = "#v1=";
/** Browsers take addresses of up to about two million characters. */
const LONGEST = 1_000_000;
/** Of the JSON, so that a short link cannot fill the memory. */
const MOST_BYTES = 16_000_000;

export function fragmentOf(project: Project): string {
  const bytes = strToU8(projectToJson(project));
  const packed = toBase64(deflateSync(bytes, { level: 9 }));
  if (packed.length > LONGEST || bytes.length >= MOST_BYTES)
    throw new SaddlepathError("limit", "The model and its files are too large for a link.", {
      hint: "Send the files themselves.",
    });
  return PREFIX + packed.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export const isLink = (fragment: string): boolean => /^#v\d+=/.test(fragment);

export function projectIn(fragment: string): Project {
  if (!fragment.startsWith(PREFIX))
    throw new SaddlepathError("contract-version", "This link was made by a later release of the playground.");
  try {
    const packed = fromBase64(fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
    return projectFromJson(strFromU8(inflateSync(packed, { out: new Uint8Array(MOST_BYTES) })));
  } catch (error) {
    if (error instanceof SaddlepathError && error.code === "contract-version") throw error;
    throw new SaddlepathError("invalid-argument", "This link does not hold a whole model.", {
      hint: "Some mail programs cut long links short. Ask for it again, in a file.",
    });
  }
}
