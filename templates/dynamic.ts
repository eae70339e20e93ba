// The dynamic model. `point` holds all variables in the last period, in this one and in the next, then the shocks.

import type { DynamicModel } from "saddlepath/runtime";

export declare const dynamicModel: DynamicModel;
