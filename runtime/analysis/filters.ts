import { SaddlepathError } from "../core/errors.js";
import { hpGain, sampleHpFilter } from "./hp-filter.js";

/** A filter as it acts on a spectrum. */
export interface Spectral {
  /** Even in ω, and 0 at frequency 0. */
  readonly gain: (omega: number) => number;
  /** The frequencies between which it is smooth, and outside which it is 0. */
  readonly band: readonly [low: number, high: number];
  /** Its complex pole nearest to those, if it has one. */
  readonly pole?: readonly [re: number, im: number];
}

/** What is taken out of the variables before their moments are computed. */
export interface Filter {
  readonly title: string;
  /** Absent for a filter that applies to samples only. */
  readonly spectral?: Spectral;
  /** For series of this length: the function that gives the filtered series. It may overwrite its argument. */
  forSample(length: number): (series: Float64Array) => Float64Array;
}

export interface FilterChoice {
  /** λ of the Hodrick–Prescott filter, and of its one-sided form; 0 for none. */
  readonly hpFilter: number;
  readonly oneSidedHpFilter: number;
  /** The shortest and the longest cycle to keep; empty for none. */
  readonly bandpass: readonly number[];
}

/** Baxter and King's leads and lags. A sample loses this many periods at each end. */
const BAND_LAGS = 12;

/** The variance of the one-sided trend before any data. */
const VAGUE = 1e5;

function hodrickPrescott(lambda: number): Filter {
  return {
    title: `HP filter, lambda = ${lambda}`,
    // The gain has a pole where λω⁴ is about −1.
    spectral: {
      gain: (omega) => hpGain(lambda, omega),
      band: [0, Math.PI],
      pole: [(4 * lambda) ** -0.25, (4 * lambda) ** -0.25],
    },
    forSample(length) {
      const filter = sampleHpFilter(lambda, length);
      return (series) => (filter(series), series);
    },
  };
}

/** The HP trend's last value, given the data so far: a Kalman filter for Δ²τ = η, x = τ + ε, var η / var ε = 1/λ. */
function oneSided(lambda: number): Filter {
  function filter(x: Float64Array): Float64Array {
    // As in Meyer-Gohde's filter, which Dynare uses: the first two observations are extended backwards, and hardly trusted.
    let [trend, before] = [2 * x[0] - x[1], 3 * x[0] - 2 * x[1]];
    let [p11, p12, p22] = [VAGUE, 0, VAGUE];
    for (let t = 0; t < x.length; t++) {
      const surprise = (x[t] - trend) / (p11 + 1);
      const [now, last] = [trend + p11 * surprise, before + p12 * surprise];
      const [m11, m12, m22] = [p11 / (p11 + 1), p12 / (p11 + 1), p22 - (p12 * p12) / (p11 + 1)];
      x[t] -= now;
      [trend, before] = [2 * now - last, now];
      [p11, p12, p22] = [4 * m11 - 4 * m12 + m22 + 1 / lambda, 2 * m11 - m12, m11];
    }
    return x;
  }
  return { title: `one-sided HP filter, lambda = ${lambda}`, forSample: () => filter };
}

/** The ideal filter in theory; for a sample, Baxter and King's truncation of it, with weights that sum to 0. */
function bandPass([shortest, longest]: readonly number[]): Filter {
  const [low, high] = [(2 * Math.PI) / longest, (2 * Math.PI) / shortest];
  const ideal = Float64Array.from({ length: 2 * BAND_LAGS + 1 }, (_, place) => {
    const lag = place - BAND_LAGS;
    return lag === 0 ? (high - low) / Math.PI : (Math.sin(lag * high) - Math.sin(lag * low)) / (Math.PI * lag);
  });
  const excess = ideal.reduce((sum, weight) => sum + weight) / ideal.length;
  return {
    title: `band-pass filter, ${shortest} to ${longest} periods`,
    spectral: { gain: (omega) => Number(omega >= low && omega <= high), band: [low, high] },
    forSample(length) {
      if (length <= ideal.length) {
        throw new SaddlepathError(
          "invalid-value",
          `The band-pass filter needs more than ${ideal.length} periods after the dropped ones.`,
        );
      }
      return (x) =>
        new Float64Array(length - 2 * BAND_LAGS).map((_, t) =>
          ideal.reduce((sum, weight, k) => sum + (weight - excess) * x[t + k], 0),
        );
    },
  };
}

export function chooseFilter({ hpFilter, oneSidedHpFilter, bandpass }: FilterChoice): Filter | undefined {
  const chosen = [
    ...(hpFilter > 0 ? [hodrickPrescott(hpFilter)] : []),
    ...(oneSidedHpFilter > 0 ? [oneSided(oneSidedHpFilter)] : []),
    ...(bandpass.length > 0 ? [bandPass(bandpass)] : []),
  ];
  if (chosen.length <= 1) return chosen[0];
  throw new SaddlepathError(
    "invalid-value",
    `Two filters are asked for: the ${chosen[0].title}, and the ${chosen[1].title}.`,
    {
      hint: "An option stays in force for later commands; hp_filter=0 turns that filter off.",
    },
  );
}
