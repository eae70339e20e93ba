import { posteriorOf, timeNearStart } from "../posterior.js";

export const title = () => "gradient : density";

export async function ours(row) {
  const posterior = await posteriorOf(row);
  const out = posterior.start.slice();
  return timeNearStart(posterior, (x) => posterior.gradient(x, out));
}

export { ours as baseline } from "./density.js";
