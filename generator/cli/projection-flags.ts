import type { ProjectionRequest } from "../../runtime/commands/projection.js";
import type { Scheme } from "../../runtime/projection/scheme.js";
import { NUMBER, usageError, type Invocation } from "./arguments.js";
import type { FlagName } from "./flags.js";

const METHODS = ["chebyshev", "smolyak", "piecewise"];
const SETTINGS = [
  "degree",
  "nodes",
  "layer",
  "node-kind",
  "quadrature",
  "domain",
  "accuracy",
  "tolerance",
  "iterations",
  "at",
] as const;

function perState(call: Invocation, flag: FlagName): number | number[] | undefined {
  const text = call.text(flag);
  if (text === undefined) return undefined;
  if (!/^\d+(,\s*\d+)*$/.test(text))
    throw usageError(`--${flag} takes a whole number, or one for each state such as 6,4; not "${text}".`);
  return text.includes(",") ? text.split(",").map(Number) : Number(text);
}

function readDomain(call: Invocation): Scheme["domain"] {
  const entries = call.all("domain").flatMap((text) => text.split(","));
  return Object.fromEntries(
    entries.map((entry) => {
      const [, name, ...ends] = /^(.+)=(.+):(.+)$/.exec(entry)?.map((part) => part.trim().normalize("NFC")) ?? [];
      if (name && ends.every((end) => NUMBER.test(end))) return [name, [Number(ends[0]), Number(ends[1])]];
      throw usageError(`--domain takes NAME=LOW:HIGH, not "${entry}".`);
    }),
  );
}

/** What `--method` and its settings ask for; nothing for perturbation. */
export function readProjection(call: Invocation): ProjectionRequest | undefined {
  const method = call.text("method") ?? "perturbation";
  if (method === "perturbation") {
    const stray = SETTINGS.find((flag) => call.has(flag));
    if (stray) throw usageError(`--${stray} is for projection: add --method ${METHODS.join(", or ")}.`);
    return undefined;
  }
  if (!METHODS.includes(method))
    throw usageError(`--method takes perturbation, ${METHODS.join(", ")}; not "${method}".`);
  const scheme: Scheme = {
    method: method as Scheme["method"],
    degree: perState(call, "degree"),
    nodes: perState(call, "nodes"),
    layer: perState(call, "layer"),
    nodeKind: call.text("node-kind") as Scheme["nodeKind"],
    quadrature: call.text("quadrature") === "monomial" ? "monomial" : call.integer("quadrature", 1),
    domain: readDomain(call),
    accuracy: call.positive("accuracy"),
    tolerance: call.positive("tolerance"),
    maxIterations: call.integer("iterations", 1),
  };
  const at = call.all("at").map((text) => call.numbersByName("at", [text]));
  return { scheme, startOrder: call.integer("order", 1), at };
}
