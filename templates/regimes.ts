// When each constraint starts to bind, and when it relaxes.

import type { Regimes } from "saddlepath/runtime";

export declare const regimes: Regimes;
