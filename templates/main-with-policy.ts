// Running this module prints what `saddlepath run` prints.

import { policyCommands } from "saddlepath/policy";
import type { Commands } from "saddlepath/runtime";
import { runAndPrint } from "saddlepath/runtime/report";
import model, { type Parameters, type Shock, type Variable } from "./index.js";

type State = Commands<Variable, Shock, keyof Parameters>;

runAndPrint(model, main, globalThis, policyCommands);

declare function main(state: State): void;
