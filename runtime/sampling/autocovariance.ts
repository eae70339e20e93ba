/** The discrete Fourier transform in place, of a length that is a power of 2. */
function transform(re: Float64Array, im: Float64Array, cosines: Float64Array, sines: Float64Array): void {
  const n = re.length;
  for (let i = 1, j = 0; i < n; i++) {
    let bit = n >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j ^= bit;
    if (i >= j) continue;
    [re[i], re[j]] = [re[j], re[i]];
    [im[i], im[j]] = [im[j], im[i]];
  }
  for (let half = 1; half < n; half *= 2) {
    const stride = n / half / 2;
    for (let start = 0; start < n; start += 2 * half) {
      for (let k = 0, a = start, b = start + half; k < n / 2; k += stride, a++, b++) {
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
  private readonly cosines: Float64Array;
  private readonly sines: Float64Array;

  constructor(private readonly length: number) {
    const size = 2 ** Math.ceil(Math.log2(2 * length + 2));
    [this.re, this.im, this.power] = [size, size, size].map((own) => new Float64Array(own));
    const angles = new Float64Array(size / 2).map((_, k) => (2 * Math.PI * k) / size);
    [this.cosines, this.sines] = [angles.map(Math.cos), angles.map(Math.sin)];
  }

  /** The mean over an even number of series, each around its own mean. It is valid until the next call. */
  of(series: readonly Float64Array[], means: readonly number[]): Float64Array {
    const { re, im, power, length } = this;
    power.fill(0);
    // The real part of the autocovariance of a + ib is the sum of theirs, so one transform serves two series.
    for (let k = 0; k < series.length; k += 2) {
      for (const [side, part] of [re.fill(0), im.fill(0)].entries())
        for (let t = 0; t < length; t++) part[t] = series[k + side][t] - means[k + side];
      transform(re, im, this.cosines, this.sines);
      for (let f = 0; f < power.length; f++)
        power[f] += (re[f] * re[f] + im[f] * im[f]) / (power.length * length * series.length);
    }
    transform(power, im.fill(0), this.cosines, this.sines);
    return power.subarray(0, length);
  }
}
