import { SaddlepathError } from "../errors.js";
import { hpGain, sampleHpFilter } from "./hp-filter.js";

/** What is taken out of the variables before their moments are computed. */
export interface Filter {
  readonly title: string;
  /** Even in ω, and 0 at frequency 0. Absent for a filter that applies to samples only. */
  readonly gain?: (omega: number) => number;
  /** For series of this length: the function that gives the filtered series. It may overwrite its argument. */
  forSample(length: number): (series: Float64Array) => Float64Array;
}

export interface FilterChoice {
  readonly hpFilter: number;
  readonly oneSidedHpFilter: number;
  readonly bandpass: readonly number[];
}

/** Baxter and King's leads and lags. A sample loses this many periods at each end. */
const BAND_LAGS = 12;

function hodrickPrescott(lambda: number): Filter {
  return {
    title: `HP filter, lambda = ${lambda}`,
    gain: (omega) => hpGain(lambda, omega),
    forSample(length) {
      const filter = sampleHpFilter(lambda, length);
      return (series) => (filter(series), series);
    },
  };
}

/** The HP trend's last value, given the data so far: a Kalman filter for Δ²τ = η, x = τ + ε, var η / var ε = 1/λ. */
function oneSided(lambda: number): Filter {
  function filter(x: Float64Array): Float64Array {
    // Two observations fix the trend up to their own noise.
    let [trend, before] = [x[1], x[0]];
    let [p11, p12, p22] = [1, 0, 1];
    x.fill(0, 0, 2);
    for (let t = 2; t < x.length; t++) {
      const [m11, m12] = [4 * p11 - 4 * p12 + p22 + 1 / lambda, 2 * p11 - p12];
      const surprise = (x[t] - 2 * trend + before) / (m11 + 1);
      [trend, before] = [2 * trend - before + m11 * surprise, trend + m12 * surprise];
      [p11, p12, p22] = [m11 / (m11 + 1), m12 / (m11 + 1), p11 - (m12 * m12) / (m11 + 1)];
      x[t] -= trend;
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
    gain: (omega) => Number(omega >= low && omega <= high),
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
