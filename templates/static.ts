// The long-run model: the equations with every lead and lag taken out. Its solution is the steady state.

import type { StaticModel } from "saddlepath/runtime";

export declare const staticModel: StaticModel;
