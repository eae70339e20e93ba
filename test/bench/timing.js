// One method for both sides: warm up, then take the median of at least five samples. Times are in milliseconds.
import { octaveValue } from "../support/dynare.js";

const WARM_UP = { time: 1000, samples: 2 };
const MEASURE = { time: 2000, samples: 5 };

/** A sample is the mean over at least this long, so that the median cannot hide garbage collection. */
const SAMPLE_TIME = 20;

function sample(action) {
  const start = performance.now();
  let calls = 0;
  let elapsed;
  do {
    action();
    calls++;
    elapsed = performance.now() - start;
  } while (elapsed < SAMPLE_TIME);
  return elapsed / calls;
}

function collect(action, { time, samples }) {
  const times = [];
  const end = performance.now() + time;
  while (times.length < samples || performance.now() < end) times.push(sample(action));
  return times;
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function medianTime(action) {
  collect(action, WARM_UP);
  return median(collect(action, MEASURE));
}

/** Times `action` inside one Octave process. `setUp` runs once; `before` and `after` run around each call, untimed. */
export function medianOctaveTime({ setUp, before = "", action, after = "" }, cwd) {
  const loop = ({ time, samples }) => `
    bench_times = []; bench_start = tic;
    while numel(bench_times) < ${samples} || 1000 * toc(bench_start) < ${time}
      ${before}
      bench_call = tic; ${action} bench_times(end + 1) = 1000 * toc(bench_call);
      ${after}
    end`;
  return octaveValue([setUp, loop(WARM_UP), loop(MEASURE)].join("\n"), "median(bench_times)", cwd);
}
