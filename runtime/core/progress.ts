/** Hears how far a long computation has come, as a share from 0 to 1 where that is known. It is called often. */
export type Progress = (task: string, share?: number) => void;

/** Runs work that can pause to its end, and tells `onPause` of each pause. */
export function finish<Pause, Result>(work: Generator<Pause, Result>, onPause?: (pause: Pause) => void): Result {
  for (let step = work.next(); ; step = work.next()) {
    if (step.done) return step.value;
    onPause?.(step.value);
  }
}

export function inClockWords(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
