// A point at which one quantity is so far out that the model has no solution, beside an ordinary one.
import { posteriorOf } from "../posterior.js";
import { medianTime } from "../timing.js";

export const title = ({ cause }) => `${cause} : density`;

export async function ours(row) {
  const posterior = await posteriorOf(row);
  const x = posterior.start.with(posterior.names.indexOf(row.parameter), row.value);
  if (posterior.logPrior(x) === -Infinity || posterior.logDensity(x) > -Infinity)
    throw new Error("The model does not reject the point.");
  return medianTime(() => posterior.logDensity(x));
}

export { ours as baseline } from "./density.js";
