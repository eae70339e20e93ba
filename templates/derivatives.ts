// Higher derivatives of the dynamic model, at the same `point`. Each symmetric entry stands once, with rising columns.

import type { HigherDerivatives } from "saddlepath/runtime";

export declare const derivatives: HigherDerivatives;
