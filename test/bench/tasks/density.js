// One log posterior: the priors, the steady state, the solution and the filter.
import { posteriorOf, timeNearStart, withEstimation } from "../posterior.js";
import { medianOctaveTime } from "../timing.js";

export const title = () => "log posterior";

export async function ours(row) {
  const posterior = await posteriorOf(row);
  return timeNearStart(posterior, posterior.logDensity);
}

export function dynare(row) {
  return withEstimation(row, 0, (folder, name) =>
    medianOctaveTime(
      {
        setUp: `dynare ${name} nograph
          [b_data, b_info, b_start, ~, M_, options_, oo_, b_list, b_priors, b_bounds] = ...
            dynare_estimation_init(options_.varobs', M_.fname, [], M_, options_, oo_, estim_params_, bayestopt_);`,
        before: "b_x = b_start .* (1 - 1e-3 * rand(size(b_start)));",
        action: "b_value = dsge_likelihood(b_x, b_data, b_info, options_, M_, b_list, b_priors, b_bounds, oo_);",
        after: "assert(isfinite(b_value));",
      },
      folder,
    ),
  );
}
