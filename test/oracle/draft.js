// A draft is a model file as a tree of text, in which the parts that can be left out are marked.
import { seededRandom } from "../support/random.ts";

export const optional = (...parts) => ({ parts, isDropped: false });

/** A command, after which Dynare's copy of the file records its results. */
export const command = (kind, ...parts) => optional(...parts, ";\n", { recorded: kind });

/** Options in parentheses, each of which can be left out. */
export const options = (items) => ({ items: items.filter(Boolean).map((item) => optional(item)) });

export function render(draft, isRecording = false) {
  const text = (part) => render(part, isRecording);
  if (!draft || draft.isDropped) return "";
  if (typeof draft === "string") return draft;
  if (Array.isArray(draft)) return draft.map(text).join("");
  if (draft.recorded) return isRecording ? `oracle_record('${draft.recorded}');\n` : "";
  if (draft.parts) return text(draft.parts);
  const kept = draft.items.map(text).filter(Boolean);
  return kept.length > 0 ? `(${kept.join(", ")})` : "";
}

function* optionalParts(draft) {
  if (!draft || typeof draft === "string" || draft.isDropped) return;
  if (draft.parts) yield draft;
  for (const part of Array.isArray(draft) ? draft : (draft.parts ?? draft.items ?? [])) yield* optionalParts(part);
}

/** Drops every part without which `persists` still holds, last parts first. */
export async function shrink(draft, persists) {
  for (const part of [draft].flat(Infinity).reverse()) {
    for (const inner of optionalParts(part)) {
      inner.isDropped = true;
      if (!(await persists())) inner.isDropped = false;
    }
  }
}

export function dice(seed) {
  const uniform = seededRandom(seed);
  const integer = (low, high) => low + Math.floor(uniform() * (high - low + 1));
  return {
    integer,
    chance: (probability) => uniform() < probability,
    pick: (items) => items[integer(0, items.length - 1)],
    number: (low, high) => Number((low + uniform() * (high - low)).toFixed(3)),
    shuffled: (items) =>
      items
        .map((item) => [uniform(), item])
        .sort(([a], [b]) => a - b)
        .map(([, item]) => item),
  };
}
