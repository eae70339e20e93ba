// What the planner values in each period, and its derivatives.

import type { Planner } from "saddlepath/runtime";

export declare const planner: Planner;
