import type { Model, Sparsity } from "./model.js";

/** Far enough, on either side, to cross any threshold that a model is likely to have. */
const PROBES = [1e-3, 1, 1e3, 1e9].flatMap((distance) => [distance, -distance]);

/** Modules of contract 1 do not list what a comparison reads, so each column is moved to see which residuals follow. */
function probeIncidence({ dynamic, equations, shocks, timing }: Model, p: Float64Array): Sparsity {
  const n = equations.length;
  const base = new Float64Array(3 * n + shocks.length).map((_, k) => 0.6 + Math.sin(k + 1) / 4);
  const steady = base.subarray(2 * n);
  const [before, after, z] = [new Float64Array(n), new Float64Array(n), base.slice()];
  const rows = dynamic.sparsity.map((columns) => new Set(columns));
  const dated = [...timing.backward, ...timing.forward.map((variable) => 2 * n + variable)];
  dynamic.residual(base, p, steady, before);
  for (const column of [...dated, ...[...base.keys()].filter((k) => k >= 3 * n || (k >= n && k < 2 * n))]) {
    for (const distance of PROBES) {
      z[column] = base[column] + distance;
      dynamic.residual(z, p, steady, after);
      for (let row = 0; row < n; row++) if (!Object.is(after[row], before[row])) rows[row].add(column);
    }
    z[column] = base[column];
  }
  return rows.map((columns) => [...columns].sort((a, b) => a - b));
}

/** The columns that each dynamic equation reads, also those in which it has no derivative. */
export function incidenceOf(model: Model, p: Float64Array): Sparsity {
  return model.contract > 1 ? (model.dynamic.incidence ?? model.dynamic.sparsity) : probeIncidence(model, p);
}
