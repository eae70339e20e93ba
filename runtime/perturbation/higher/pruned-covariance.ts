// Exact second moments of the pruned system, for normal shocks.
//
// The first-order part s = (a, u) is normal, with variance V, so everything can be written in Wick products :ss: and
// :sss:, which are uncorrelated between degrees. With q the second-order part of the states less its mean, and p their
// first- and third-order parts together, a variable is its mean plus
//
//   even = g_y·q + ½ g_ss :ss:     and     odd = g_y·p + L·s + g_ys(q, s) + ⅙ g_sss :sss:,
//
// and the two are uncorrelated. Every moment that this needs solves an equation X = (C ⊗ … ⊗ C)·X + D in at most four
// indices, where the usual augmented state space has six.

import {
  contract,
  permute,
  resize,
  scaled,
  solveStein,
  sum,
  tensor,
  transform,
  type Tensor,
} from "../../linalg/tensor.js";

/** The policy function of some variables, as full tensors whose first index is the variable. */
export interface Policy {
  readonly gy: Tensor;
  readonly gs: Tensor;
  readonly gss: Tensor;
  readonly risk: Tensor;
  readonly gsss?: Tensor;
  readonly riskSlope?: Tensor;
}

/** Covariances of some quantities with today's q and :ss:. */
interface WithEven {
  readonly q: Tensor;
  readonly ss: Tensor;
}

/** Covariances of some quantities with today's p, s, q ⊗ s and :sss:. */
interface WithOdd {
  readonly p: Tensor;
  readonly s: Tensor;
  readonly qs: Tensor;
  readonly sss: Tensor;
}

export class PrunedCovariance {
  private readonly nb: number;
  private readonly ns: number;
  /** V, the mean of the second-order states, E[qq] and E[q :ss:]. */
  private readonly v: Tensor;
  private readonly meanQ: Tensor;
  private readonly even: WithEven;

  /** `states` is the policy of the states themselves, whose g_y must be stable. */
  constructor(
    private readonly states: Policy,
    sigma: Tensor,
  ) {
    const { gy: c, gs: h, gss } = states;
    const [nb, ns] = ([this.nb, this.ns] = h.shape);
    const shocks = tensor([ns, ns]);
    for (let i = nb; i < ns; i++)
      shocks.data.set(sigma.data.subarray((i - nb) * (ns - nb), (i - nb + 1) * (ns - nb)), i * ns + nb);
    this.v = sum(shocks, resize(solveStein(transform(shocks, h), c), [ns, ns]));
    this.meanQ = solveStein(this.drift(states), c);

    const ss = resize(solveStein(transform(transform(gss, this.v, 1), h, 1), c), [nb, ns, ns]);
    const cross = contract("ik,kj->ij", c, scaled(0.5, contract("kab,jab->kj", ss, gss)));
    const own = scaled(0.5, contract("iab,jab->ij", transform(gss, this.v, 1), gss));
    this.even = { ss, q: solveStein(sum(cross, permute("ij", "ji", cross), own), c) };
  }

  /** The mean, less the steady state. */
  mean(policy: Policy): Float64Array {
    return sum(contract("vi,i->v", policy.gy, this.meanQ), this.drift(policy)).data;
  }

  /** Cov(y_t, y_{t+k}) for k = 0, …, lags. */
  autocovariances(policy: Policy, lags: number): Tensor[] {
    const { states, v, nb, ns } = this;
    const h = states.gs;
    const result: Tensor[] = [];
    let even = this.evenWithBasis(policy);
    for (let lag = 0; lag <= lags; lag++) {
      result.push(this.withEven(even, policy));
      even = { q: this.withEven(even, states), ss: resize(transform(even.ss, h, 1), [even.q.shape[0], ns, ns]) };
    }
    if (!policy.gsss) {
      let s = contract("va,ab->vb", policy.gs, v);
      return result.map((second) => {
        const first = contract("va,wa->vw", s, policy.gs);
        s = resize(transform(s, h, 1), [s.shape[0], ns]);
        return sum(first, second);
      });
    }

    const cumulant = this.fourthCumulant();
    const own = this.oddStateMoments(cumulant);
    const forced = this.forcingWithBasis(policy, cumulant, own);
    const throughStates = (t: Tensor): Tensor =>
      tensor(
        [policy.gy.shape[0], ...t.shape.slice(1)],
        contract("vi,ix->vx", policy.gy, tensor([nb, t.data.length / (nb || 1)], t.data)).data,
      );
    const part = (name: keyof WithOdd): Tensor =>
      nb === 0 ? forced[name] : sum(forced[name], throughStates(own[name]));
    let odd: WithOdd = { p: part("p"), s: part("s"), qs: part("qs"), sss: part("sss") };
    return result.map((second, lag) => {
      if (lag > 0) odd = { ...this.advance(odd), p: this.withOdd(odd, states) };
      return sum(this.withOdd(odd, policy), second);
    });
  }

  /** ½ (g_ss : V + g_σσ). */
  private drift({ gss, risk }: Policy): Tensor {
    return scaled(0.5, sum(contract("vab,ab->v", gss, this.v), risk));
  }

  private evenWithBasis({ gy, gss }: Policy): WithEven {
    const { q, ss } = this.even;
    return {
      q: sum(contract("vi,ij->vj", gy, q), scaled(0.5, contract("vab,jab->vj", gss, ss))),
      ss: sum(contract("vi,iab->vab", gy, ss), transform(gss, this.v, 1)),
    };
  }

  /** Covariances with the even part of the policy's variables. */
  private withEven({ q, ss }: WithEven, { gy, gss }: Policy): Tensor {
    return sum(contract("vi,wi->vw", q, gy), scaled(0.5, contract("vab,wab->vw", ss, gss)));
  }

  /** g_ys. */
  private mixed({ gss }: Policy): Tensor {
    return resize(gss, [gss.shape[0], this.nb, this.ns]);
  }

  /** L = (0, g_u) + g_ys·E[q] + ½ g_σσs + ½ g_sss : V. */
  private linear(policy: Policy): Tensor {
    const { gy, gs, gsss, riskSlope } = policy;
    const corrections = scaled(0.5, sum(riskSlope!, contract("vabc,bc->va", gsss!, this.v)));
    return sum(
      gs,
      scaled(-1, resize(gy, gs.shape)),
      contract("via,i->va", this.mixed(policy), this.meanQ),
      corrections,
    );
  }

  /** Covariances with the odd part of the policy's variables; without `p`, with all of it but g_y·p. */
  private withOdd({ p, s, qs, sss }: Omit<WithOdd, "p"> & Partial<WithOdd>, policy: Policy): Tensor {
    const forcing = sum(
      contract("va,wa->vw", s, this.linear(policy)),
      contract("via,wia->vw", qs, this.mixed(policy)),
      scaled(1 / 6, contract("vabc,wabc->vw", sss, policy.gsss!)),
    );
    return p ? sum(forcing, contract("vi,wi->vw", p, policy.gy)) : forcing;
  }

  /** ½ g_ss⁻ :ss: times the next first-order state b has the linear part Σ_γ N[j, γ, b]·s_γ. */
  private contraction(): Tensor {
    return contract("jgd,bd->jgb", this.states.gss, contract("ba,ad->bd", this.states.gs, this.v));
  }

  /** cum(q_i, q_j, s_a, s_b), which is zero unless a and b are states. */
  private fourthCumulant(): Tensor {
    const { gy: c, gs: h, gss } = this.states;
    const meeting = sum(contract("ik,kgd->igd", c, this.even.ss), scaled(0.5, transform(gss, this.v, 1)));
    const chain = contract("iga,jgb->ijab", contract("igd,ad->iga", meeting, h), this.contraction());
    return solveStein(sum(...["ijab", "ijba", "jiab", "jiba"].map((order) => permute(order, "ijab", chain))), c);
  }

  /** Covariances of L·s + g_ys(q, s) + ⅙ g_sss :sss: with the basis. Those with p come from the states' own moments. */
  private forcingWithBasis(policy: Policy, cumulant: Tensor, own?: WithOdd): WithOdd {
    const { v, nb, ns } = this;
    const { q, ss } = this.even;
    const [linear, mixed] = [this.linear(policy), this.mixed(policy)];
    const rows = linear.shape[0];
    const mixedV = contract("via,ab->vib", mixed, v);
    const linked = contract("vib,icd->vbcd", mixedV, ss);
    const qs = sum(
      contract("va,jab->vjb", linear, ss),
      contract("vib,ij->vjb", mixedV, q),
      resize(contract("via,ijab->vjb", resize(mixed, [rows, nb, nb]), cumulant), [rows, nb, ns]),
      scaled(0.5, contract("vgj,gb->vjb", contract("vgde,jde->vgj", policy.gsss!, ss), v)),
    );
    return {
      p: own ? permute("iv", "vi", this.withOdd({ ...own, p: undefined }, policy)) : tensor([rows, nb]),
      s: sum(contract("va,ab->vb", linear, v), contract("via,iab->vb", mixed, ss)),
      qs,
      sss: sum(
        transform(policy.gsss!, v, 1),
        ...["vbcd", "vcbd", "vdbc"].map((order) => permute(order, "vbcd", linked)),
      ),
    };
  }

  /** What q ⊗ s gains in a period besides its own decay: the new second-order term times the next first-order state. */
  private gain({ s, sss }: Pick<WithOdd, "s" | "sss">): Tensor {
    const { gs: h, gss } = this.states;
    return sum(
      scaled(0.5, contract("vjc,bc->vjb", contract("vdec,jde->vjc", sss, gss), h)),
      contract("vg,jgb->vjb", s, this.contraction()),
    );
  }

  /** From covariances with today's s, q ⊗ s and :sss: to those with tomorrow's, whose new shocks add none. */
  private advance(odd: Omit<WithOdd, "p">): Omit<WithOdd, "p"> {
    const { nb, ns } = this;
    const { gy: c, gs: h } = this.states;
    const rows = odd.s.shape[0];
    return {
      s: resize(transform(odd.s, h, 1), [rows, ns]),
      qs: resize(sum(transform(odd.qs, [c, h], 1), this.gain(odd)), [rows, nb, ns]),
      sss: resize(transform(odd.sss, h, 1), [rows, ns, ns, ns]),
    };
  }

  /** The covariances of p with the basis, each found from those before it. */
  private oddStateMoments(cumulant: Tensor): WithOdd {
    const { states, nb, ns } = this;
    const { gy: c, gs: h } = states;
    const forced = this.forcingWithBasis(states, cumulant);
    const s = resize(solveStein(transform(forced.s, h, 1), c), [nb, ns]);
    const sss = resize(solveStein(transform(forced.sss, h, 1), c), [nb, ns, ns, ns]);
    const next = {
      s: sum(forced.s, contract("vi,ia->va", c, s)),
      sss: sum(forced.sss, contract("vi,iabc->vabc", c, sss)),
    };
    const qs = resize(solveStein(sum(transform(forced.qs, [c, h], 1), this.gain(next)), c), [nb, nb, ns]);
    const cross = contract("ik,kj->ij", c, this.withOdd({ s, qs, sss }, states));
    const own = this.withOdd({ ...forced, p: undefined }, states);
    return { s, qs, sss, p: solveStein(sum(cross, permute("ij", "ji", cross), own), c) };
  }
}
