// The fields of Dynare's `oo_` for the steps that read data or forecast.

import type { EstimationStep } from "../commands/data/estimation.js";
import type { SmootherPart } from "../commands/data/smoother.js";
import type { Step } from "../commands/results.js";
import { byName } from "../core/names.js";
import type { Values } from "../core/results.js";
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

/** Dynare sorts estimates by kind, and joins the two names of a correlation with "_". */
function byKind(values: Values, observed: readonly string[]): MatValue {
  const kinds: Record<string, Record<string, number>> = {};
  for (const [name, value] of Object.entries(values)) {
    const [prefix, ...names] = name.split(/,? /);
    const owner = observed.includes(names[0]) ? "measurement_errors" : "shocks";
    const kind = names.length === 0 ? "parameters" : `${owner}_${prefix === "corr" ? "corr" : "std"}`;
    kinds[kind] = { ...kinds[kind], [names.join("_") || name]: value };
  }
  return new Map(Object.entries(kinds).map(([kind, own]) => [kind, structure(own)]));
}

function estimateFields({ mode, posterior, priors, observed }: EstimationStep): Field[] {
  const end = (side: number): Values =>
    byName(Object.keys(posterior!.interval), (k) => Object.values(posterior!.interval)[k][side]);
  const prefix = priors ? "posterior" : "mle";
  const lists = {
    ...(mode && { [`${prefix}_mode`]: mode.values, [`${prefix}_std_at_mode`]: mode.standardErrors }),
    ...(posterior && {
      posterior_mean: posterior.mean,
      posterior_median: posterior.median,
      posterior_std: posterior.standardDeviation,
    }),
    ...(posterior && { posterior_hpdinf: end(0), posterior_hpdsup: end(1) }),
  };
  const densities = {
    ...(mode && { LaplaceApproximation: mode.laplace }),
    ...(posterior && { ModifiedHarmonicMean: posterior.logMarginalDensity }),
  };
  return [
    ...Object.entries(lists).map(([name, values]): Field => [name, byKind(values, observed)]),
    ...(priors && (mode || posterior) ? [["MarginalDensity", structure(densities)] satisfies Field] : []),
  ];
}

export function dataFields(step: Step): Field[] {
  return [
    ...(step.command === "estimation" ? estimateFields(step) : []),
    ...("smoother" in step && step.smoother ? smootherFields(step.smoother) : []),
    ...("forecast" in step && step.forecast ? [["forecast", forecastField(step.forecast)] satisfies Field] : []),
  ];
}
