// What a solve may spend, and when it pauses. Work is counted and not timed, so that a call always gives the same result.

import { SaddlepathError } from "../core/errors.js";

export interface ProjectionProgress {
  readonly iteration: number;
  /** The largest relative change in the last finished iteration. */
  readonly change: number;
  /** A guess at how much is done, from 0 to 1. */
  readonly share: number;
}

/** Yields now and then, so that whoever drives it can report, pause or stop. */
export type Work<Result> = Generator<ProjectionProgress, Result, void>;

/** Between two chances to pause. It has no effect on any number. */
const SLICE_MS = 15;

export class Effort {
  /** In units of about two nanoseconds. */
  spent = 0;
  /** Where the present attempt must end. */
  limit = Infinity;
  progress: ProjectionProgress = { iteration: 0, change: 1, share: 0 };
  private paused = Date.now();

  get isDue(): boolean {
    return Date.now() - this.paused >= SLICE_MS;
  }

  *pause(): Work<void> {
    yield this.progress;
    this.paused = Date.now();
  }

  /** Runs an attempt that may spend this much more, and gives its failure in place of throwing it. */
  *attempt<Result>(allowance: number, work: Work<Result>): Work<Result | SaddlepathError> {
    const { limit } = this;
    this.limit = Math.min(limit, this.spent + allowance);
    try {
      return yield* work;
    } catch (error) {
      if (error instanceof SaddlepathError && error.code === "no-convergence") return error;
      throw error;
    } finally {
      this.limit = limit;
    }
  }
}
