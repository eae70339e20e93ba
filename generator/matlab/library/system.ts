// Functions that act on variables, on files, or on the run itself.

import { decode } from "../../parse/decode.js";
import { LIMITS } from "../../parse/limits.js";
import { parseMatlab } from "../../parse/matlab.js";
import { modelNameOf } from "../../parse/source.js";
import { nestBlocks } from "../blocks.js";
import { asHandle, builtInNamed, callNamed, handleOf, inFrame, type BuiltIn, type BuiltIns } from "../call.js";
import { storedName } from "../companions.js";
import { caught, evaluateList } from "../evaluate.js";
import { execute } from "../execute.js";
import { HARMLESS_FUNCTIONS } from "../harmless.js";
import type { Frame, Machine } from "../machine.js";
import { conditionOf } from "../operators.js";
import { readStoredValues } from "../stored/index.js";
import {
  Beyond,
  EMPTY,
  Mistake,
  asString,
  fieldOf,
  isString,
  knownScalar,
  logical,
  requireKnown,
  scalar,
  stringValue,
  type Value,
} from "../values.js";
import { formattedText } from "./format.js";
import { formatArguments } from "./strings.js";

function evaluated(machine: Machine, text: Value | undefined, outputs: number): Value[] {
  const { problems } = machine.context;
  const code = asString(text);
  machine.spend(code.length >> 2);
  const items = nestBlocks(problems, parseMatlab(problems, { text: code, at: machine.at }, true));
  const [first] = items;
  if (machine.frames.length > LIMITS.matlabCalls)
    throw new Beyond(`eval inside eval more than ${LIMITS.matlabCalls} deep`);
  if (outputs > 0 && (items.length !== 1 || first.type !== "matlab-expression"))
    throw new Beyond(`eval of "${code}" for a value`);
  machine.frames.push(machine.frame);
  try {
    return outputs > 0 && first.type === "matlab-expression"
      ? evaluateList(machine, first.value, outputs)
      : (execute(machine, items), []);
  } finally {
    machine.frames.pop();
  }
}

/** The place among the scopes of "base" or "caller". */
const depthNamed = ({ scopes }: Machine, place: Value | undefined): number =>
  asString(place) === "base" ? 1 : Math.max(1, scopes.length - 2);

/** A number that only generated code knows stands as "…". */
function messageOf([first, ...rest]: readonly Value[]): [message: string, identifier?: string] {
  const hasIdentifier = rest.length > 0 && isString(first) && /^\w+(:\w+)+$/.test(asString(first));
  const [format, ...args] = hasIdentifier ? rest : [first, ...rest];
  if (!isString(format)) return [""];
  const values = args.flatMap((arg) => (caught(() => formatArguments([arg])) ? "…" : formatArguments([arg])));
  return [
    (args.length > 0 || hasIdentifier ? formattedText(asString(format), values) : asString(format)).trim(),
    hasIdentifier ? asString(first) : undefined,
  ];
}

/** Whether a name is one of these, in which "*" stands for any text. */
function matcherOf(patterns: readonly string[]): (name: string) => boolean {
  if (patterns.some((pattern) => !/^\w*\*?\w*$/.test(pattern))) throw new Beyond("this way to choose variables");
  return (name) => patterns.some((pattern) => new RegExp(`^${pattern.replace("*", ".*")}$`).test(name));
}

const clear: BuiltIn = (args, machine) => {
  const words = args.map(asString);
  const variables = machine.scopes.at(-1)!;
  const isExcept = words[0] === "-except";
  const isListed = matcherOf(words.slice(Number(isExcept)));
  const isAll = words.length === 0 || ["all", "variables"].includes(words[0]);
  for (const name of [...variables.keys()]) if (isAll || isListed(name) !== isExcept) variables.delete(name);
  return undefined;
};

const load: BuiltIn = (args, machine, outputs) => {
  const words = args.map(asString);
  const [name, ...wanted] = words.filter((word) => !/^-(mat|ascii)$/.test(word));
  if (name === undefined) throw new Beyond("load without a file's name");
  if (machine.companions.isSaved(name))
    throw new Beyond(`a load of ${name}, which the code itself saves: saddlepath writes no such file`);
  machine.loaded.add(storedName(name));
  const found = machine.companions.find(...(/\.\w+$/.test(name) ? [name, `${name}.mat`] : [`${name}.mat`, name]));
  if (!found) throw new Mistake(`a load of ${name}, since there is no such file beside the model`);
  const content = readStoredValues(found.name, found.content);
  if (!(content instanceof Map)) {
    if (outputs > 0) return content;
    return void machine.bind(
      modelNameOf(found.name)
        .replace(/\W/g, "_")
        .replace(/^(?![A-Za-z])/, "X"),
      content,
    );
  }
  const isWanted = matcherOf(wanted);
  const fields = new Map([...content].filter(([own]) => wanted.length === 0 || isWanted(own)));
  if (outputs > 0) return { kind: "struct", fields };
  for (const [own, value] of fields) machine.bind(own, value);
  return undefined;
};

/** A file of numbers alone, or below some rows of names: `csvread(file, 1, 1)`. */
const csvread: BuiltIn = ([file, ...corner], machine) => {
  const found = machine.companions.find(asString(file));
  if (!found) throw new Mistake(`a csvread of ${asString(file)}, since there is no such file beside the model`);
  if (corner.length > 2) throw new Beyond("csvread with a range");
  const [top = 0, left = 0] = corner.map((value) => knownScalar(value));
  const text = typeof found.content === "string" ? found.content : decode(found.content);
  const rows = text
    .trimEnd()
    .split(/\r\n?|\n/)
    .slice(top)
    .map((line) => line.split(",").slice(left));
  // As in MATLAB, an empty cell is 0.
  return readStoredValues(
    "numbers.csv",
    rows.map((cells) => cells.map((cell) => cell.trim() || "0").join(" ")).join("\n"),
  ) as Value;
};

const answering =
  (answer: boolean): BuiltIn =>
  () =>
    logical(answer);

function countsOf({ frame: { counts } }: Machine): NonNullable<Frame["counts"]> {
  if (!counts) throw new Beyond("nargin or nargout outside a function");
  return counts;
}

export const SYSTEM: BuiltIns = {
  eval([text, fallback], machine, outputs) {
    if (fallback) throw new Beyond("eval with a second text");
    return evaluated(machine, text, outputs);
  },
  str2num: ([text], machine) => evaluated(machine, stringValue(`[${asString(text)}]`), 1),
  feval: ([callee, ...args], machine, outputs) => asHandle(machine, callee).call(args, outputs),
  str2func: ([text], machine) =>
    asString(text).startsWith("@") ? evaluated(machine, text, 1) : handleOf(machine, asString(text)),
  evalin([place, text], machine, outputs) {
    const depth = depthNamed(machine, place);
    if (outputs === 0) throw new Beyond("evalin of a statement");
    const variables = {
      get: (name: string): Value | undefined => machine.scopes[depth].get(name) ?? machine.presetAt(depth, name),
    };
    const names = asString(text).match(/[A-Za-z]\w*/g) ?? [];
    const seen = new Map(names.flatMap((name) => (variables.get(name) ? [[name, variables.get(name)!] as const] : [])));
    return inFrame(machine, {}, seen, () => evaluated(machine, text, outputs));
  },
  assignin([place, name, value], machine) {
    const depth = depthNamed(machine, place);
    const kept = machine.kept(value ?? requireKnown(undefined), asString(name));
    if (depth > 1 || !machine.surroundings.intercept?.(asString(name), kept, false))
      machine.scopes[depth].set(asString(name), kept);
    return undefined;
  },
  global(names, machine) {
    for (const name of names.map(asString)) {
      // A variable that the function has already hands its value to a new global.
      const own = machine.scopes.at(-1)!.get(name);
      machine.frame.globals.add(name);
      if (machine.lookUp(name) === undefined) machine.bind(name, own ?? EMPTY);
    }
    return undefined;
  },
  clear,
  clearvars: clear,
  load,
  csvread,
  run: ([file], machine) => callNamed(machine, asString(file).replace(/\.m$/, ""), [], 0),
  addpath(folders, machine) {
    for (const folder of folders.filter(isString).map(asString))
      if (!folder.startsWith("-")) machine.companions.addFolder(folder);
    return undefined;
  },
  narginchk: () => undefined,
  mfilename: (args, { frame: { unit } }) =>
    unit && args.length === 0 ? stringValue(modelNameOf(unit.file)) : new Beyond("this use of mfilename"),
  persistent: () => {
    throw new Beyond("persistent variables");
  },
  pwd: () => stringValue("."),
  filesep: () => stringValue("/"),
  fullfile: (parts) => stringValue(parts.map(asString).filter(Boolean).join("/")),
  exist([given, kind], machine) {
    const [name, wanted] = [asString(given), kind ? asString(kind) : "any"];
    if (wanted === "dir") throw new Beyond("a test for a folder");
    const variable = wanted === "var" || wanted === "any" ? machine.lookUp(name) : undefined;
    if (variable || wanted === "var") return scalar(variable ? (requireKnown(variable), 1) : 0);
    if (machine.companions.find(name, `${name}.m`) || builtInNamed(machine, name)) return scalar(2);
    return scalar(HARMLESS_FUNCTIONS.has(name) ? 2 : 0);
  },
  isfile: ([name], machine) => logical(machine.companions.find(asString(name)) !== undefined),
  nargin: (_, machine) => scalar(countsOf(machine).inputs),
  nargout: (_, machine) => scalar(countsOf(machine).outputs),
  error: (args, machine) => void machine.raise(...messageOf(args)),
  rethrow: ([error], machine) =>
    void machine.raise(
      ...(["message", "identifier"].map((name) =>
        asString(error?.kind === "struct" ? fieldOf(error, name) : undefined),
      ) as [string, string]),
    ),
  assert([condition, ...rest], machine) {
    // Octave's assert(a, b) compares two values.
    if (rest.length > 0 && !isString(rest[0])) throw new Beyond("assert of two values");
    machine.branch(machine.math.not(conditionOf(machine, requireKnown(condition))), () =>
      machine.raise(...(rest.length > 0 ? messageOf(rest) : (["Assertion failed."] as [string]))),
    );
    return undefined;
  },
  // Code is run as a recent MATLAB with its toolboxes would run it.
  isoctave: answering(false),
  matlab_ver_less_than: answering(false),
  verLessThan: answering(false),
  user_has_matlab_license: answering(true),
  user_has_octave_forge_package: answering(true),
  license: answering(true),
};
