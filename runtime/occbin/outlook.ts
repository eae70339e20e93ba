// What people expect after a surprise: guess in which periods each constraint binds, follow the path, and correct the guess.

import { SaddlepathError, type ErrorCode } from "../core/errors.js";
import type { Model } from "../core/model.js";
import { steadyPoint, type Point } from "../core/point.js";
import { dense, maxAbs, type Dense } from "../linalg/matrix.js";
import type { PeriodRule, Regime, RegimeRules } from "./regime-rules.js";

/** Each guess moves at least one period of one constraint, and far fewer are usual. */
const SPARE_GUESSES = 200;

export interface Outlook {
  /** For each period from the surprise on. */
  readonly regimes: readonly Regime[];
  /** A row of deviations for each. */
  readonly path: Dense;
}

/** The path under these rules, from `inputs`: the states' deviations, and then the first period's shocks. */
export function follow(rules: readonly PeriodRule[], states: readonly number[], inputs: Float64Array): Dense {
  const n = rules[0].g.rows;
  const path = dense(rules.length, n);
  const [y, lagged] = [path.data, inputs.slice()];
  for (let t = 0; t < rules.length; t++) {
    const {
      g: { cols, data },
      constants,
    } = rules[t];
    const used = t === 0 ? cols : states.length;
    for (let i = 0; i < n; i++) {
      let sum = constants[i];
      for (let j = 0; j < used; j++) sum += data[i * cols + j] * lagged[j];
      y[t * n + i] = sum;
    }
    for (let j = 0; j < states.length; j++) lagged[j] = y[t * n + states[j]];
  }
  return path;
}

export class Forecaster {
  private readonly z: Float64Array;
  private readonly verdicts: Float64Array;
  /** The period of the surprise, for messages. */
  private period = 1;

  /** With `isCurbed`, a guess gives up only the last binding period of each constraint. */
  constructor(
    private readonly model: Model,
    private readonly point: Point,
    private readonly rules: RegimeRules,
    private readonly isCurbed: boolean,
  ) {
    this.z = steadyPoint(point);
    this.verdicts = new Float64Array(2 * rules.slack.length);
  }

  /** The regimes that the path itself bears out, searched from the first guess. */
  outlook(period: number, inputs: Float64Array, firstGuess: readonly Regime[]): Outlook {
    this.period = period;
    const tried = new Set<string>();
    for (let regimes = firstGuess; ;) {
      const path = follow(this.#rulesFor(regimes), this.model.timing.backward, inputs);
      const next = this.#corrected(regimes, path);
      const changed = next.findIndex((regime, t) => regime !== regimes[t]);
      const isStuck =
        !(maxAbs(path.data) < Infinity) || tried.has(next.join()) || tried.size > regimes.length + SPARE_GUESSES;
      if (changed < 0 || isStuck) this.#requireEnd(regimes, next);
      if (changed < 0 && maxAbs(path.data) < Infinity) return { regimes, path };
      if (isStuck) throw this.#unsettled(regimes, next, Math.max(0, changed));
      tried.add(regimes.join());
      regimes = next;
    }
  }

  #rulesFor(regimes: readonly Regime[]): PeriodRule[] {
    const found: PeriodRule[] = new Array(regimes.length);
    for (let t = regimes.length - 1, rule: PeriodRule | undefined = this.rules.baseline; t >= 0; t--) {
      if (!(rule = this.rules.before(rule, regimes[t]))) {
        this.#requireEnd(regimes);
        const k = Math.max(0, (regimes.slice(t).find((regime) => regime.includes("1")) ?? "").indexOf("1"));
        throw this.#failure(
          "singular-model",
          k,
          (name) =>
            `With ${name} binding as guessed, the equations do not determine the variables in period ${this.period + t}.`,
          "Check the equations that hold while it binds.",
        );
      }
      found[t] = rule;
    }
    return found;
  }

  #corrected(regimes: readonly Regime[], { data }: Dense): Regime[] {
    const {
      model,
      point: { y, p },
      z,
      verdicts,
      isCurbed,
    } = this;
    const [n, count] = [y.length, this.rules.slack.length];
    const [steady, isReleased] = [z.subarray(2 * n), new Uint8Array(count)];
    const next = [...regimes];
    for (let t = regimes.length - 1; t >= 0; t--) {
      for (let i = 0; i < n; i++) z[n + i] = y[i] + data[t * n + i];
      model.regimes!.conditions(z, p, steady, verdicts);
      for (let k = 0; k < count; k++) {
        const binds = regimes[t][k] === "1";
        if (!verdicts[2 * k + Number(binds)] || (binds && isCurbed && isReleased[k])) continue;
        isReleased[k] ||= Number(binds);
        next[t] = `${next[t].slice(0, k)}${Number(!binds)}${next[t].slice(k + 1)}`;
      }
    }
    return next;
  }

  #requireEnd(...guesses: (readonly Regime[])[]): void {
    const k = Math.max(...guesses.map((regimes) => regimes.at(-1)!.indexOf("1")));
    if (k >= 0)
      throw this.#failure(
        "no-convergence",
        k,
        (name) => `${name} still binds in period ${this.period + guesses[0].length - 1}, the last that is checked.`,
        this.#corrected([this.rules.slack], dense(1, this.point.y.length))[0][k] === "1"
          ? "Its bind condition holds in the steady state, where no constraint may bind. Is the inequality the wrong way round?"
          : "The economy must return to the regime of its steady state. Raise simul_check_ahead_periods, or make the shock smaller.",
        guesses[0].length - 1,
      );
  }

  #unsettled(regimes: readonly Regime[], next: readonly Regime[], t: number): SaddlepathError {
    const k = Math.max(
      0,
      [...next[t]].findIndex((state, own) => state !== regimes[t][own]),
    );
    return this.#failure(
      "no-convergence",
      k,
      (name) => `The guesses of the regimes cycle: ${name} binds and relaxes by turns in period ${this.period + t}.`,
      "A cycle is no solution, also under simul_periodic_solution. Check that bind and relax cannot both hold, or try simul_curb_retrench.",
      t,
    );
  }

  #failure(code: ErrorCode, k: number, describe: (name: string) => string, hint: string, t = 0): SaddlepathError {
    const constraint = this.model.regimes!.constraints[k];
    const message = `${describe(`the constraint "${constraint.name}"`)}\nThis is the path expected in period ${this.period}.`;
    return new SaddlepathError(code, message[0].toUpperCase() + message.slice(1), {
      at: constraint,
      hint,
      evidence: { period: this.period + t },
    });
  }
}
