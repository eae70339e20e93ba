import type { Model, StaticSection } from "../core/model.js";
import { DynamicTerms } from "./dynamic-terms.js";

/** The long-run model at a trial point: the vectors that all its blocks share. */
export class Trial {
  /** A private copy, so that a failure leaves the caller's alone. */
  readonly y: Float64Array;
  x: Float64Array = new Float64Array(0);
  p: Float64Array = new Float64Array(0);
  readonly residuals: Float64Array;
  /** Equation i has the entries from rowStart[i] up to rowStart[i + 1], in the order of `sparsity`. */
  readonly jacobian: Float64Array;
  readonly rowStart: Int32Array;
  readonly columns: Int32Array;
  /** 1 for a variable with a lead or a lag, whose terms may cancel in the long run. */
  readonly isDynamic: Uint8Array;
  /** For each variable, the size below which it counts as near 0: 1, unless it has turned out to be far smaller. */
  readonly units: Float64Array;
  #terms: DynamicTerms | undefined;

  constructor(readonly model: Model) {
    const { sparsity } = model.static;
    this.y = new Float64Array(model.variables.length + model.auxiliaries.length);
    this.residuals = new Float64Array(sparsity.length);
    this.columns = Int32Array.from(sparsity.flat());
    this.jacobian = new Float64Array(this.columns.length);
    this.rowStart = new Int32Array(sparsity.length + 1);
    sparsity.forEach((row, i) => (this.rowStart[i + 1] = this.rowStart[i] + row.length));
    this.units = new Float64Array(this.y.length).fill(1);
    this.isDynamic = new Uint8Array(this.y.length);
    for (const index of [...model.timing.backward, ...model.timing.forward]) this.isDynamic[index] = 1;
  }

  evaluate(sections: readonly StaticSection[] = this.model.static.sections): void {
    for (let i = 0; i < sections.length; i++) sections[i].residual(this.y, this.x, this.p, this.residuals);
  }

  differentiate(sections: readonly StaticSection[]): void {
    for (let i = 0; i < sections.length; i++) sections[i].jacobian(this.y, this.x, this.p, this.jacobian);
  }

  /** The terms of the dynamic model at y. Costs one dynamic Jacobian. */
  dynamicTerms(): DynamicTerms {
    this.#terms ??= new DynamicTerms(this.model);
    this.#terms.evaluate(this.y, this.x, this.p);
    return this.#terms;
  }
}
