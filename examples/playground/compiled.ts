// In the worker: a model that is compiled once, and solved for each move of a slider.

import { pageModel } from "../../generator/page/page-data.js";
import type { Content } from "../../generator/page/project.js";
import { fileNameOf } from "../../generator/parse/source.js";
import { instantiate, translate, type Translation } from "../../generator/translate.js";
import { SaddlepathError } from "../../runtime/core/errors.js";
import type { Model } from "../../runtime/core/model.js";
import type { Values } from "../../runtime/core/results.js";
import { shockSizes } from "../../runtime/report/labels.js";
import { ModelState } from "../../runtime/state/state.js";
import type { Extras, Outline, Sources } from "./protocol.js";

export const extras = (globalThis as { extras?: Extras }).extras;

export interface Compiled {
  readonly sources: Sources;
  readonly translation: Translation;
  readonly outline: Outline;
  /** The options that the playground has added to the file's. */
  added?: { readonly irf: number };
}

/** The parameters and the shocks' sizes where the file first solves. One that the steady state computes is no one's to set. */
export function adjustableValues(model: Model, values: Values): Values {
  const state = new ModelState(model);
  try {
    state.loadDefaults(values);
  } catch (error) {
    // The values so far still serve, and the run says what went wrong.
    if (!(error instanceof SaddlepathError)) throw error;
  }
  const computed = [
    ...(model.static.closedForm?.parameters ?? []),
    ...(model.regimes?.constraints.map((own) => own.switch) ?? []),
  ];
  const parameters = model.parameters.flatMap((name, i) => (computed.includes(i) ? [] : [[name, state.p[i]] as const]));
  const isDeterministic = (state.scenario !== undefined || model.regimes !== undefined) && !state.sigma.some(Boolean);
  const shocks = isDeterministic ? [] : Object.entries(shockSizes(model.shocks, state.sigma));
  return Object.fromEntries([...parameters, ...shocks].filter(([, value]) => Number.isFinite(value)));
}

export function compile(sources: Sources): Compiled {
  const { file, files, options } = sources;
  // Files that were picked or dropped come without their folders.
  const readFile = (path: string): Content | undefined => files.get(path) ?? files.get(fileNameOf(path));
  const translation = translate(files.get(file) as string, { ...options, file, readFile, xlsx: extras?.xlsx });
  const { model } = instantiate(translation);
  const names = { variable: model.variables, shock: model.shocks, parameter: model.parameters };
  return {
    sources,
    translation,
    outline: { ...pageModel(translation.analyzed), names, fileValues: adjustableValues(model, {}) },
  };
}
