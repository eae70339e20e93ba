// A point of a sweep as the file's first command that reads data sees it.

import { DataMemory } from "../commands/data/memory.js";
import { withoutErrors } from "../commands/session.js";
import type { Data, EstimatedEntry, Observation } from "../core/observation.js";
import { optionsOf } from "../core/options.js";
import { withoutFixed } from "../estimation/file-setup.js";
import { firstValuesOf } from "../estimation/first-values.js";
import { Likelihood } from "../estimation/likelihood.js";
import { FILTER_DEFAULTS, filterStartOf } from "../estimation/options.js";
import { problemOf } from "../estimation/problem.js";
import { quantityOf, targetOf, type Quantity } from "../estimation/quantities.js";
import { Placement, type ModelValues } from "../estimation/values.js";
import type { ModelState, Overrides } from "../state/state.js";

export class AtEstimation {
  observation!: Observation;
  private fixed!: Overrides;
  private placed: { readonly quantities: readonly Quantity[]; readonly values: ModelValues } | undefined;
  /** Finding the ends of a prior costs more than a solve. */
  private known: { readonly key: string; readonly quantities: Quantity[] } | undefined;

  constructor(readonly state: ModelState) {}

  load(fixed: Overrides): void {
    const { state } = this;
    state.reset(withoutErrors(state.model, fixed));
    state.model.calibrate(state);
    state.model.estimation!.prepare(state);
    [this.fixed, this.observation, this.placed] = [
      fixed,
      (state as { observation?: Observation }).observation!,
      undefined,
    ];
  }

  quantitiesOf(entries: readonly EstimatedEntry[]): Quantity[] {
    const { model, options } = this.state;
    const key = JSON.stringify(entries);
    const quantity = (entry: EstimatedEntry): Quantity =>
      quantityOf(
        targetOf(model, this.observation.observed, entry.name),
        entry,
        optionsOf(FILTER_DEFAULTS, options).priorTrunc,
      );
    if (key !== this.known?.key) this.known = { key, quantities: entries.map(quantity) };
    return this.known.quantities;
  }

  /** The values in force, with all that an estimation would move at its first value. */
  firstValues(): NonNullable<AtEstimation["placed"]> {
    if (this.placed) return this.placed;
    const { state, observation, fixed } = this;
    const { model, warn } = state;
    const values = new DataMemory({ state, fixed }).values(observation);
    const quantities = this.quantitiesOf(observation.isEstimation ? withoutFixed(model, observation, fixed) : []);
    const problem = { values, options: optionsOf(FILTER_DEFAULTS, state.options) };
    const { x } = firstValuesOf({ model, quantities, problem }, observation, false, warn);
    return (this.placed = { quantities, values: new Placement(values, quantities).values(x) });
  }

  /** Leaves in `other` what an estimation that stays at its first values would. */
  putInForce(other: ModelState): void {
    const { quantities, values } = this.firstValues();
    for (const { kind, name, first } of quantities) if (kind === "parameter") other.parameters[name] = values.p[first];
    if (quantities.some(({ kind }) => kind === "shock")) other.sigma.set(values.sigma);
    if (filterStartOf(optionsOf(FILTER_DEFAULTS, this.state.options)) === "diffuse")
      other.setSteadyOptions({ noCheck: true });
  }

  logLikelihood(data: Data): number {
    const { state, observation } = this;
    return new Likelihood(state.model, problemOf(state, observation, this.firstValues().values, data)).anchorAt(
      [],
      state.warn,
    );
  }
}
