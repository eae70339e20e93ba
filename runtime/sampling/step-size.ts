/** Hoffman and Gelman's constants for dual averaging. */
const SHRINKAGE = 0.05;
const DELAY = 10;
const FORGETTING = 0.75;

/** Finds the step size at which the mean acceptance is the one wanted. */
export class StepSize {
  private count = 0;
  private shortfall = 0;
  private logAverage: number;
  private readonly logCentre: number;

  constructor(
    public size: number,
    private readonly wanted: number,
  ) {
    this.logCentre = this.logAverage = Math.log(size);
  }

  get average(): number {
    return Math.exp(this.logAverage);
  }

  learn(acceptance: number): void {
    const count = ++this.count;
    this.shortfall += (this.wanted - acceptance - this.shortfall) / (count + DELAY);
    const logSize = this.logCentre - (this.shortfall * Math.sqrt(count)) / SHRINKAGE;
    this.logAverage += (logSize - this.logAverage) / count ** FORGETTING;
    this.size = Math.exp(logSize);
  }
}
