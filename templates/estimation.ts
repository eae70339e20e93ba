// What estimation needs beside the model's equations.

import type { EstimationModel } from "saddlepath/runtime";

export declare const estimation: Omit<EstimationModel, "prepare">;
