// A Fourier transform that leaves its result in bit-reversed order, and one that takes it so. A power spectrum does not
// care for the order, so nothing is ever permuted. The twiddles of butterflies `half` apart start at index `half`.

interface Twiddles {
  readonly cosines: Float64Array;
  readonly sines: Float64Array;
}

function toFrequencies(re: Float64Array, im: Float64Array, { cosines, sines }: Twiddles): void {
  for (let half = re.length >> 1; half > 0; half >>= 1) {
    for (let start = 0; start < re.length; start += 2 * half) {
      for (let k = half, a = start, b = start + half; k < 2 * half; k++, a++, b++) {
        const x = re[a] - re[b];
        const y = im[a] - im[b];
        re[a] += re[b];
        im[a] += im[b];
        re[b] = x * cosines[k] + y * sines[k];
        im[b] = y * cosines[k] - x * sines[k];
      }
    }
  }
}

function toLags(re: Float64Array, im: Float64Array, { cosines, sines }: Twiddles): void {
  for (let half = 1; half < re.length; half *= 2) {
    for (let start = 0; start < re.length; start += 2 * half) {
      for (let k = half, a = start, b = start + half; k < 2 * half; k++, a++, b++) {
        const x = re[b] * cosines[k] - im[b] * sines[k];
        const y = re[b] * sines[k] + im[b] * cosines[k];
        re[b] = re[a] - x;
        im[b] = im[a] - y;
        re[a] += x;
        im[a] += y;
      }
    }
  }
}

/** Autocovariances of series of one length, at all lags. */
export class Autocovariance {
  private readonly re: Float64Array;
  private readonly im: Float64Array;
  private readonly power: Float64Array;
  private readonly twiddles: Twiddles;

  constructor(private readonly length: number) {
    const size = 2 ** Math.ceil(Math.log2(2 * length + 1));
    [this.re, this.im, this.power] = [size, size, size].map((own) => new Float64Array(own));
    const angles = this.re.map((_, k) => Math.PI * (k / 2 ** (31 - Math.clz32(k)) - 1));
    this.twiddles = { cosines: angles.map(Math.cos), sines: angles.map(Math.sin) };
  }

  /** The mean over an even number of series, each around its own mean. It is valid until the next call. */
  of(series: readonly Float64Array[], means: readonly number[]): Float64Array {
    const { re, im, power, length } = this;
    power.fill(0);
    // The real part of the autocovariance of a + ib is the sum of theirs, so one transform serves two series.
    for (let k = 0; k < series.length; k += 2) {
      for (const [side, part] of [re.fill(0), im.fill(0)].entries())
        for (let t = 0; t < length; t++) part[t] = series[k + side][t] - means[k + side];
      toFrequencies(re, im, this.twiddles);
      for (let f = 0; f < power.length; f++)
        power[f] += (re[f] * re[f] + im[f] * im[f]) / (power.length * length * series.length);
    }
    toLags(power, im.fill(0), this.twiddles);
    return power.subarray(0, length);
  }
}
