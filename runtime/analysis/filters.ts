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

/** Baxter and King's leads and lags. A sample loses this many periods at each end. */
const BAND_LAGS = 12;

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

/** The one filter that is asked for, if any. */
export function soleFilter(
  hpFilter: number,
  bandpass: readonly number[],
  others: readonly Filter[] = [],
): Filter | undefined {
  const chosen = [
    ...(hpFilter > 0 ? [hodrickPrescott(hpFilter)] : []),
    ...others,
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
