import type { Progress } from "../../core/progress.js";
import { dense, type Dense } from "../../linalg/matrix.js";
import { multiplyInto } from "../../linalg/multiply.js";
import { addSymmetricProduct, addThreeWays, orderingsOf, packedSize, pairIndex } from "../../linalg/symmetric.js";
import { addScaled, rowOf, viewOf } from "../../linalg/views.js";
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
      columns.forEach((column, v) => z.slope(column).forEach((slope, a) => (linear.data[a * linear.cols + v] = slope)));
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
      if (square.data.every((value) => value === 0)) return;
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
    forms.data.fill(0);
    const addCurve = (v: number, w: number, factor: number): void => {
      const [current, lead] = [z.currentOf(columns[w]), z.leadOf(columns[w])];
      if (current >= 0) addScaled(forms.data, v * forms.cols, factor, rowOf(second, current));
      if (lead >= 0) addScaled(forms.data, v * forms.cols, factor, rowOf(z.leadSecond, lead));
    };
    entries[0].forEach(([v, w], i) => {
      addCurve(v, w, hessian[starts[0] + i]);
      if (v !== w) addCurve(w, v, hessian[starts[0] + i]);
    });
    entries[1].forEach(([v, w, x], i) => {
      addScaled(partner, 0, (orderingsOf(v, w, x) / 3) * third[starts[1] + i], z.slope(columns[x]));
      const next = entries[1][i + 1];
      if (next?.[0] === v && next[1] === w) return;
      addSymmetricProduct(forms.data, v * forms.cols, z.slope(columns[w]), partner);
      partner.fill(0);
    });
    return forms;
  }
}
