import type { Model } from "../../runtime/core/model.js";
import { ModelState } from "../../runtime/state/state.js";

/** The generated dynamic functions at the file's parameters, with a dense Jacobian. */
export function dynamicFunctions(model: Model) {
  const state = new ModelState(model);
  model.calibrate(state);
  const n = state.y.length;
  const size = 3 * n + model.shocks.length;
  const steady = new Float64Array(n + model.shocks.length).fill(0.7);
  const residual = (point) => {
    const out = new Float64Array(n);
    model.dynamic.residual(Float64Array.from(point), state.p, steady, out);
    return out;
  };
  const jacobian = (point) => {
    const out = new Float64Array(model.dynamic.sparsity.flat().length);
    model.dynamic.jacobian(Float64Array.from(point), state.p, steady, out);
    let entry = 0;
    return model.dynamic.sparsity.map((columns) => {
      const row = new Float64Array(size);
      for (const column of columns) row[column] = out[entry++];
      return row;
    });
  };
  return { n, size, p: state.p, steady, residual, jacobian };
}

/** The derivative of a vector function in one argument, by a central difference of fourth order. */
export function finiteDifference(f, point, column, step = 1e-3) {
  const at = (offset) => f(Array.from(point, (value: number, i) => (i === column ? value + offset * step : value)));
  const [a, b, c, d] = [-2, -1, 1, 2].map(at);
  return Array.from(a, (_, i) => (a[i] - 8 * b[i] + 8 * c[i] - d[i]) / (12 * step));
}
