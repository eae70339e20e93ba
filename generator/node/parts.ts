// Work that is split among machines. Each shard keeps its share in a folder of its own under `parts`, with part.json.

import { createHash } from "node:crypto";
import { readFileSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { SaddlepathError } from "../../runtime/core/errors.js";
import type { Model } from "../../runtime/core/model.js";
import { inWords } from "../../runtime/core/names.js";
import { openSaved } from "../../runtime/core/saved.js";
import { portableModel } from "../emit/portable.js";
import { accessing } from "./file-error.js";
import { isFile, requireOverwritable, writeAtomically } from "./write.js";

const PART_FORMAT = { format: "saddlepath-part", version: 1, title: "a part of a sweep or of an estimation" } as const;
const [PARTS, DESCRIPTION] = ["parts", "part.json"];
const MOST_NAMED = 12;

/** Counted from 1. */
export type Shard = readonly [index: number, count: number];

export interface Part<About = unknown> {
  readonly kind: "sweep" | "chains";
  readonly shard: Shard;
  /** Of each thing that the results depend on, by its name in a message. All parts of one piece of work agree in them. */
  readonly digests: Readonly<Record<string, string>>;
  readonly about: About;
}

export type FoundPart<About = unknown> = Part<About> & { readonly place: string };

export function digest(value: unknown): string {
  const hash = createHash("sha256");
  const hashingArrays = (_: string, field: unknown): unknown =>
    field instanceof Float64Array ? (hash.update(field), field.length) : field;
  const text = JSON.stringify(value ?? null, hashingArrays);
  return hash.update(text).digest("hex").slice(0, 32);
}

export const digestOfFile = (path: string): string =>
  digest(accessing("read", path, () => readFileSync(path, "latin1")));

export const digestOfModel = (model: Model): string =>
  digest(
    portableModel(model) ?? [
      model.equations,
      ...[model.calibrate, model.prepare, model.dynamic.residual, model.static.closedForm?.evaluate].map(String),
    ],
  );

export const nameOfShard = ([index, count]: Shard): string => `${index}/${count}`;

export const placeOfPart = (folder: string, kind: Part["kind"], [index, count]: Shard): string =>
  join(folder, PARTS, `${kind}-${index}-of-${count}`);

export function readPart(place: string): FoundPart | undefined {
  const path = join(place, DESCRIPTION);
  if (!isFile(path)) return undefined;
  const text = accessing("read", path, () => readFileSync(path, "utf8"));
  try {
    return openSaved(text, PART_FORMAT, ({ kind, shard, digests, about }: Part) =>
      shard.every(Number.isSafeInteger) && digests && about ? { kind, shard, digests, about, place } : undefined,
    );
  } catch (error) {
    const [{ message, hint }] = (error as SaddlepathError).diagnostics;
    throw new SaddlepathError(
      "file",
      message.replace("This", () => path),
      { hint },
    );
  }
}

export function describePart(place: string, part: Part): void {
  const path = join(place, DESCRIPTION);
  requireOverwritable(path, (start) => start.includes(PART_FORMAT.format));
  writeAtomically(
    path,
    `${JSON.stringify({ format: PART_FORMAT.format, formatVersion: PART_FORMAT.version, ...part })}\n`,
  );
}

/** Takes away a part's description, and the files of ours that match. */
export function clearPart(place: string, ours: RegExp): void {
  if (!isFile(join(place, DESCRIPTION))) return;
  accessing("write", place, () => {
    for (const name of [...readdirSync(place).filter((own) => ours.test(own)), DESCRIPTION]) rmSync(join(place, name));
  });
}

export const changeBetween = (one: Pick<Part, "digests">, other: Pick<Part, "digests">): string | undefined =>
  Object.keys(one.digests).find((name) => one.digests[name] !== other.digests[name]);

/** Whether a part goes on from what is there. Where that is of other work, `mustResume` refuses to replace it. */
export function isContinued(place: string, part: Part, mustResume: boolean): boolean {
  const stored = readPart(place);
  const changed = stored && changeBetween(part, stored);
  if (!changed || !mustResume) return stored !== undefined && !changed;
  throw new SaddlepathError(
    "invalid-value",
    `The work in ${place} cannot be continued, after a change in ${changed}.`,
    {
      hint: "Undo the change; or start again without --resume, which replaces it.",
    },
  );
}

function partsIn(folder: string): FoundPart[] {
  const parts = join(folder, PARTS);
  if (!statSync(parts, { throwIfNoEntry: false })?.isDirectory()) return [];
  return accessing("read", parts, () => readdirSync(parts)).flatMap((name) => readPart(join(parts, name)) ?? []);
}

/** "Part 2/4 is", or "Parts 2/4 and 3/4 are". */
export function partsAre(shards: readonly Shard[]): string {
  const names = shards.slice(0, MOST_NAMED).map(nameOfShard);
  if (shards.length > MOST_NAMED) names.push(`${shards.length - MOST_NAMED} more`);
  return shards.length > 1 ? `Parts ${inWords(names)} are` : `Part ${names[0]} is`;
}

export const RUN_AGAIN =
  "Run each such shard again, with the same file and flags as the others. It keeps what it has done.";

/** All the parts of the work that was begun last in these folders, in order. */
export function gatherParts(folders: readonly string[]): FoundPart[] {
  const begun = ({ place }: FoundPart): number => statSync(join(place, DESCRIPTION)).mtimeMs;
  const all = folders.flatMap(partsIn).sort((a, b) => begun(b) - begun(a));
  if (all.length === 0)
    throw new SaddlepathError("file", `There are no parts to merge in ${inWords(folders)}.`, {
      hint: "Name the folder that the shards were given as --out.",
    });
  const [
    {
      kind,
      shard: [, count],
    },
  ] = all;
  const shards = Array.from({ length: count }, (_, k): Shard => [k + 1, count]);
  const found = shards.map((shard) => all.find((part) => part.kind === kind && `${part.shard}` === `${shard}`));
  const missing = shards.filter((_, k) => !found[k]);
  if (missing.length > 0)
    throw new SaddlepathError("file", `${partsAre(missing)} missing from ${inWords(folders)}.`, { hint: RUN_AGAIN });
  const parts = found as FoundPart[];
  const groups = new Map<string, FoundPart[]>();
  for (const part of parts.toSorted((a, b) => begun(b) - begun(a)))
    groups.set(digest(part.digests), [...(groups.get(digest(part.digests)) ?? []), part]);
  const [usual] = [...groups.values()].reduce((most, group) => (group.length > most.length ? group : most));
  const strangers = parts.filter((part) => changeBetween(usual, part));
  if (strangers.length === 0) return parts;
  const changes = inWords([...new Set(strangers.map((part) => changeBetween(usual, part)!))]);
  const message = `${partsAre(strangers.map(({ shard }) => shard))} from other work than part ${nameOfShard(usual.shard)}, with a change in ${changes}.`;
  throw new SaddlepathError(
    "invalid-value",
    `${message}\n${strangers
      .slice(0, MOST_NAMED)
      .map(({ place }) => place)
      .join("\n")}`,
    { hint: RUN_AGAIN },
  );
}
