import type { DataSource } from "../core/observation.js";
import { optionsOf, type GivenOptions } from "../core/options.js";
import type { Start } from "../filter/system.js";

/** Where the data come from, and how the filter reads them. */
export interface FilterOptions {
  readonly datafile: string;
  readonly xlsSheet: string;
  readonly xlsRange: string;
  /** A row, counted from 1, or a date. */
  readonly firstObs: number | string;
  /** 0 for all that follow. */
  readonly nobs: number;
  readonly presample: number;
  /** 1 takes each series' mean out of it. */
  readonly prefilter: number;
  readonly loglinear: boolean;
  /** Under `loglinear`, the data are in logarithms already. */
  readonly logdata: boolean;
  readonly likInit: number;
  readonly diffuse: boolean;
  /** The probability that is cut from each tail of a prior. */
  readonly priorTrunc: number;
  readonly modeFile: string;
  /** 0 leaves it to the kind of start. */
  readonly qzCriterium: number;
}

export const FILTER_DEFAULTS: FilterOptions = {
  datafile: "",
  xlsSheet: "",
  xlsRange: "",
  firstObs: 1,
  nobs: 0,
  presample: 0,
  prefilter: 0,
  loglinear: false,
  logdata: false,
  likInit: 1,
  diffuse: false,
  priorTrunc: 1e-10,
  modeFile: "",
  qzCriterium: 0,
};

export const filterStartOf = ({ diffuse, likInit }: FilterOptions): Start =>
  diffuse || likInit === 3 ? "diffuse" : likInit === 2 ? "wide" : "stationary";

export function dataSourceOf(given: GivenOptions, names: readonly string[]): DataSource | undefined {
  const { datafile, xlsSheet, xlsRange } = optionsOf(FILTER_DEFAULTS, given);
  return datafile ? { file: datafile, sheet: xlsSheet || undefined, range: xlsRange || undefined, names } : undefined;
}
