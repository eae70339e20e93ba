// What estimation needs beside the model's equations: trends, and derivatives by the estimated parameters.

import type { EstimationModel } from "saddlepath/runtime";

export declare const estimation: Omit<EstimationModel, "prepare">;
