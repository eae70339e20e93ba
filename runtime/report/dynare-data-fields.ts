// The fields of Dynare's `oo_` for the steps that read data or forecast.

import type { SmootherPart } from "../commands/data/smoother.js";
import type { Step } from "../commands/results.js";
import type { Forecast } from "../estimation/forecast.js";
import type { MatValue } from "./mat-file.js";

type Field = [name: string, value: MatValue];

const structure = (record: Readonly<Record<string, MatValue>>): MatValue => new Map(Object.entries(record));

function smootherFields({ variables, shocks, measurementErrors, updated, filtered }: SmootherPart): Field[] {
  const fields = {
    SmoothedVariables: variables,
    SmoothedShocks: shocks,
    SmoothedMeasurementErrors: measurementErrors,
    UpdatedVariables: updated,
    FilteredVariables: filtered?.[1] ?? {},
  };
  return Object.entries(fields).flatMap(([name, paths]): Field[] =>
    Object.keys(paths).length > 0 ? [[name, structure(paths)]] : [],
  );
}

const forecastField = ({ mean, lower, upper }: Forecast): MatValue =>
  structure({ Mean: structure(mean), HPDinf: structure(lower), HPDsup: structure(upper) });

export function dataFields(step: Step): Field[] {
  return [
    ...("smoother" in step && step.smoother ? smootherFields(step.smoother) : []),
    ...("forecast" in step && step.forecast ? [["forecast", forecastField(step.forecast)] satisfies Field] : []),
  ];
}
