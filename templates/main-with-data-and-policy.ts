// Running this module prints what `saddlepath run` prints.

import { dataCommands } from "saddlepath/estimation";
import { policyCommands } from "saddlepath/policy";
import type { Commands } from "saddlepath/runtime";
import { runAndPrint } from "saddlepath/runtime/report";
import model from "./data.js";
import type { Parameters, Shock, Variable } from "./index.js";

type State = Commands<Variable, Shock, keyof Parameters>;

runAndPrint(model, main, globalThis, { ...dataCommands, ...policyCommands });

declare function main(state: State): void;
