import { LawMotion, type Law } from "../../analysis/law.js";
import type { LinearRule } from "../../analysis/linear-rule.js";
import { meanResponses, type ResponseRequest } from "../../analysis/mean-responses.js";
import type { MomentRequest, MomentTable } from "../../analysis/moment-table.js";
import { withoutResidues } from "../../analysis/residues.js";
import type { Motion } from "../../analysis/simulation.js";
import type { RuleTerm } from "../../core/results.js";
import type { Dense } from "../../linalg/matrix.js";
import type { Approximation } from "../approximation.js";
import { approximateMoments, prunedMoments } from "./moments.js";
import { monomialsOf, type Monomial } from "./monomials.js";
import { PolynomialLaw } from "./polynomial-law.js";
import type { HigherTerms } from "./terms.js";

/** A rule of order 2 or 3. */
export class PolynomialApproximation implements Approximation {
  readonly order: number;
  private listed: Monomial[] | undefined;
  private readonly laws = new Map<boolean, Law>();

  constructor(
    readonly linear: LinearRule,
    readonly higher: HigherTerms,
    private readonly declared: number,
  ) {
    this.order = higher.third ? 3 : 2;
  }

  private get monomials(): Monomial[] {
    return (this.listed ??= monomialsOf(this.higher, this.linear.g.cols));
  }

  higherTerms(names: readonly string[]): RuleTerm[] {
    return this.monomials.map(({ factors, risk, coefficients }) => ({
      of: factors.map((factor) => names[factor]),
      ...(risk > 0 && { risk }),
      coefficients,
    }));
  }

  motion(initial: Float64Array, pruning: boolean): Motion {
    return new LawMotion(this.law(pruning), initial);
  }

  responses(
    impulses: Dense,
    variables: readonly number[],
    request: ResponseRequest,
    pruning: boolean,
  ): Float64Array[][] {
    return meanResponses(this.law(pruning), impulses, request).map((paths) =>
      variables.map((variable) => paths[variable]),
    );
  }

  /** At order 3 only the pruned system has moments. */
  moments(factor: Dense, request: MomentRequest, pruning: boolean): MomentTable {
    const momentsOf = (rule: LinearRule): MomentTable =>
      (pruning || this.order === 3 ? prunedMoments : approximateMoments)(rule, this.higher, factor, request);
    const table = momentsOf(this.linear);
    return table.mean.some(Number.isNaN) ? momentsOf(withoutResidues(this.linear, factor)) : table;
  }

  private law(pruning: boolean): Law {
    if (!this.laws.has(pruning))
      this.laws.set(pruning, new PolynomialLaw(this.linear, this.monomials, this.declared, this.order, pruning));
    return this.laws.get(pruning)!;
  }
}
