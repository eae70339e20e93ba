// The model, to hand to the runtime: createSolver(model).solve().

import type { Calibration, Model } from "saddlepath/runtime";
import { dynamicModel } from "./dynamic.js";
import { staticModel } from "./static.js";

export type Variable = string;
export type Shock = string;

export interface Parameters {
  name: number;
}

type State = Calibration<Variable, Shock, keyof Parameters>;

declare const model: Model<Variable, Shock, keyof Parameters>;

export default model;

declare function calibrate(state: State): void;
