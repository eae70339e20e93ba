// The log posterior of a long simulated sample, and of a tenth of it. One value in a hundred is missing.
import { loadModel } from "saddlepath";
import { createSolver } from "saddlepath/runtime";
import { posteriorOf, timeNearStart } from "../posterior.js";

export const title = ({ periods }) => `${periods} : ${periods / 10} periods`;

export async function ours(row) {
  const paths = createSolver(await loadModel(row.file))
    .solve()
    .simulate({ periods: row.periods });
  const data = { ...paths, infl: paths.infl.map((value, t) => (t % 100 === 99 ? NaN : value)) };
  const posterior = await posteriorOf(row, { data });
  return timeNearStart(posterior, posterior.logDensity);
}

export const baseline = (row) => ours({ ...row, periods: row.periods / 10 });
