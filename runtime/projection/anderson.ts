import { addScaled } from "../linalg/views.js";
import { dot } from "../optimize/objective.js";

/** A new difference this near the span of the earlier ones adds only rounding error. */
const DEPENDENT = 1e-7;

/** Anderson acceleration of x ← g(x): the mix of past images whose changes g(x) − x best cancel. */
export class Anderson {
  /** Orthonormal differences of the changes, each with the same combination of the images' differences. */
  private history: { change: Float64Array; image: Float64Array }[] = [];
  private last: { change: Float64Array; image: Float64Array } | undefined;

  constructor(private readonly memory: number) {}

  forget(): void {
    this.history = [];
    this.last = undefined;
  }

  /** The next x. Both arguments are kept, and `change` may be scaled. */
  next(image: Float64Array, change: Float64Array): Float64Array {
    const { last } = this;
    this.last = { change, image };
    if (last) {
      if (this.history.length === this.memory) this.history = [];
      const newest = { change: change.slice(), image: image.slice() };
      addScaled(newest.change, 0, -1, last.change);
      addScaled(newest.image, 0, -1, last.image);
      const before = Math.sqrt(dot(newest.change, newest.change));
      this.reduce(newest.change, newest.image);
      const norm = Math.sqrt(dot(newest.change, newest.change));
      if (norm > DEPENDENT * before)
        this.history.push({ change: newest.change.map((v) => v / norm), image: newest.image.map((v) => v / norm) });
      else this.history = [];
    }
    const mixed = image.slice();
    this.reduce(change.slice(), mixed);
    return mixed;
  }

  private reduce(change: Float64Array, image: Float64Array): void {
    for (const earlier of this.history) {
      const share = dot(earlier.change, change);
      addScaled(change, 0, -share, earlier.change);
      addScaled(image, 0, -share, earlier.image);
    }
  }
}
