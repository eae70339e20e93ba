import type { Progress } from "../../core/progress.js";
import { clear, dense, maxAbs, type Dense } from "../../linalg/matrix.js";
import { multiplyInto } from "../../linalg/multiply.js";
import { addSymmetricProduct, addThreeWays, packedSize, pairIndex } from "../../linalg/symmetric.js";
import { addRow, addScaled, viewOf } from "../../linalg/views.js";
import type { Composition } from "./composition.js";
import type { CurvedEquation } from "./curvature.js";

/**
 * What lower orders contribute to g_sss; see `Recursion` for D and W. With {·} the sum over the three ways to single out
 * one index:  D = f_zzz(z_s, z_s, z_s) + {f_zz(z_s, z_ss)}  and  W = {g_yy⁺(h, g_ss⁻)}.
 * Each is a sum of linear forms times quadratic ones, which is one matrix product.
 */
export class ThirdForcing {
  private readonly linear: Float64Array;
  private readonly quadratic: Float64Array;
  private readonly product: Dense;
  private readonly square: Dense;
  private readonly partner: Float64Array;

  constructor(
    private readonly z: Composition,
    private readonly equations: readonly CurvedEquation[],
  ) {
    const widest = equations.reduce((most, { columns }) => Math.max(most, columns.length), 0);
    const pairs = packedSize(2, z.inputs);
    this.linear = new Float64Array(z.inputs * Math.max(widest, z.states));
    this.quadratic = new Float64Array(widest * pairs);
    this.product = dense(z.inputs, pairs);
    this.square = dense(z.states, z.states);
    this.partner = new Float64Array(z.inputs);
  }

  add(
    { d, w }: { d: Dense; w: Dense },
    derivatives: readonly Float64Array[],
    second: Dense,
    progress?: Progress,
  ): void {
    const { z, product, square } = this;
    this.equations.forEach((equation, row) => {
      progress?.("Solving at order 3", row / (d.rows + w.rows));
      const { columns } = equation;
      const linear = viewOf(this.linear, z.inputs, columns.length);
      for (let v = 0; v < columns.length; v++) {
        const slope = z.slope(columns[v]);
        for (let a = 0; a < slope.length; a++) linear.data[a * linear.cols + v] = slope[a];
      }
      multiplyInto(product, linear, this.quadraticForms(equation, derivatives, second));
      addThreeWays(d.data, row * d.cols, product.data, z.inputs);
    });

    const linear = viewOf(this.linear, z.inputs, z.states);
    z.model.timing.forward.forEach((variable, row) => {
      progress?.("Solving at order 3", (d.rows + row) / (d.rows + w.rows));
      for (let i = 0; i < z.states; i++) {
        for (let j = 0; j < z.states; j++)
          square.data[i * z.states + j] = second.data[variable * second.cols + pairIndex(i, j)];
      }
      if (maxAbs(square.data) === 0) return;
      multiplyInto(linear, z.hTransposed, square);
      multiplyInto(product, linear, z.backwardSecond);
      addThreeWays(w.data, row * w.cols, product.data, z.inputs);
    });
  }

  /** For each column v of the equation, the quadratic form that multiplies its slope. */
  private quadraticForms(
    { columns, entries, starts }: CurvedEquation,
    [hessian, third]: readonly Float64Array[],
    second: Dense,
  ): Dense {
    const { z, partner } = this;
    const forms = viewOf(this.quadratic, columns.length, second.cols);
    const pairs = second.cols;
    clear(forms.data);
    const addCurve = (v: number, w: number, factor: number): void => {
      const [current, lead] = [z.currentOf(columns[w]), z.leadOf(columns[w])];
      if (current >= 0) addRow(forms.data, v * pairs, factor, second.data, current * pairs, pairs);
      if (lead >= 0) addRow(forms.data, v * pairs, factor, z.leadSecond.data, lead * pairs, pairs);
    };
    entries[0].forEach(({ a: v, b: w }, i) => {
      addCurve(v, w, hessian[starts[0] + i]);
      if (v !== w) addCurve(w, v, hessian[starts[0] + i]);
    });
    entries[1].forEach(({ a: v, b: w, c: x, orderings }, i) => {
      addScaled(partner, 0, (orderings / 3) * third[starts[1] + i], z.slope(columns[x]));
      const next = i + 1 < entries[1].length && entries[1][i + 1];
      if (next && next.a === v && next.b === w) return;
      addSymmetricProduct(forms.data, v * forms.cols, z.slope(columns[w]), partner);
      clear(partner);
    });
    return forms;
  }
}
