import { Lu } from "../linalg/lu.js";
import { dense, maxAbs, type Dense } from "../linalg/matrix.js";
import { multiplyInto } from "../linalg/multiply.js";
import { takeRows } from "../linalg/views.js";
import type { Coefficients } from "./coefficients.js";
import type { Indices } from "./indices.js";

/** To fade within 2¹⁵ periods, every explosive root must be above 1 + 4e-4. */
const MOST_DOUBLINGS = 15;
const FADED = 1e-6;
const NEGLIGIBLE = 1e-15;
const LARGEST_ENTRY = 1e6;
/** A stable root this near to the criterium is left to QZ. */
const MARGIN = 2e-7;
const LONGEST_HORIZON = 2 ** 27;

/**
 * The structure-preserving doubling algorithm, which is all matrix products. Over a horizon, the last states are
 * E·s + Y·j and the first forward variables X·s + F·j, for first states s and last forward variables j. Each step joins
 * two such horizons. If F fades, enough roots are explosive and X is g⁺_y; powers of the states' transition then bound
 * the other roots. It finds none of them.
 */
export class HorizonDoubling {
  private readonly e: Dense;
  private readonly y: Dense;
  private readonly f: Dense;
  private readonly leads: Dense;
  private readonly joint: Dense;
  private readonly lu: Lu;
  /** How the forward variables at the joint respond to s and to j, and the same for the states there. */
  private readonly jointByStates: Dense;
  private readonly jointByLeads: Dense;
  private readonly statesByStates: Dense;
  private readonly statesByLeads: Dense;

  constructor(
    private readonly indices: Indices,
    private readonly coefficients: Coefficients,
  ) {
    const [states, jumps] = [indices.backward.length, indices.forward.length];
    [this.e, this.statesByStates] = [dense(states, states), dense(states, states)];
    [this.y, this.statesByLeads] = [dense(states, jumps), dense(states, jumps)];
    [this.f, this.joint, this.jointByLeads] = [dense(jumps, jumps), dense(jumps, jumps), dense(jumps, jumps)];
    this.jointByStates = dense(jumps, states);
    this.leads = dense(indices.size, jumps);
    this.lu = new Lu(jumps);
  }

  /** Writes g⁺_y into x. False where it cannot show that the model is determinate. */
  solve(jacobian: Float64Array, x: Dense, criterium: number): boolean {
    const { e, y, f, coefficients, leads } = this;
    const { backward, forward } = this.indices;
    x.data.fill(0);
    if (!coefficients.solve(jacobian, x)) return false;
    coefficients.respondToLeads(jacobian, leads, f);
    takeRows(e, coefficients.g, backward);
    takeRows(x, coefficients.g, forward);
    takeRows(y, leads, backward);
    for (let step = 1; step <= MOST_DOUBLINGS && this.#join(x); step++) {
      this.#double(x);
      const [behind, ahead] = [maxAbs(e.data), maxAbs(f.data)];
      if (!(Math.max(behind, ahead, maxAbs(x.data), maxAbs(y.data)) < LARGEST_ENTRY)) return false;
      if (ahead < FADED && behind * ahead < NEGLIGIBLE) return this.#join(x) && this.#isStable(2 ** step, criterium);
    }
    return false;
  }

  #join(x: Dense): boolean {
    const { e, y, joint, lu, jointByStates, statesByStates } = this;
    multiplyInto(joint, x, y, -1);
    for (let k = 0; k < joint.data.length; k += joint.cols + 1) joint.data[k] += 1;
    if (!lu.factor(joint)) return false;
    multiplyInto(jointByStates, x, e);
    lu.solve(jointByStates);
    statesByStates.data.set(e.data);
    multiplyInto(statesByStates, y, jointByStates, 1, 1);
    return true;
  }

  #double(x: Dense): void {
    const { e, y, f, lu, jointByStates, jointByLeads, statesByStates, statesByLeads } = this;
    jointByLeads.data.set(f.data);
    lu.solve(jointByLeads);
    multiplyInto(statesByLeads, y, jointByLeads);
    multiplyInto(x, f, jointByStates, 1, 1);
    multiplyInto(f, f, jointByLeads);
    multiplyInto(y, e, statesByLeads, 1, 1);
    multiplyInto(e, e, statesByStates);
  }

  /** With X converged, `statesByStates` is the transition to the power `horizon`; no root's power exceeds its norm. */
  #isStable(horizon: number, criterium: number): boolean {
    const { statesByStates: power } = this;
    const { rows, data } = power;
    for (; horizon <= LONGEST_HORIZON; horizon *= 2) {
      const largest = maxAbs(data);
      if (!(largest < LARGEST_ENTRY)) return false;
      if (rows * largest < (criterium - MARGIN) ** horizon) return true;
      // What has faded below rounding becomes 0, which the product skips.
      for (let k = 0; k < data.length; k++) if (Math.abs(data[k]) < Number.EPSILON * largest) data[k] = 0;
      multiplyInto(power, power, power);
    }
    return false;
  }
}
