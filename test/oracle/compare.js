/** Both programs solve to about 1e-11; Dynare adds 1e-14 to variances before it takes their roots. */
const TOLERANCE = 2e-6;

/** Zero and infinite roots depend on the choice of auxiliary variables, and on rounding. */
const isTelling = (modulus) => modulus > 0.05 && modulus < 20;

/** Warnings that say that Dynare's answer is an accident, and that ours differs. */
const KNOWN_DIFFERENCES = ["differs-from-dynare"];

/** The first place where `ours` lacks or contradicts a number in `theirs`. */
function firstDifference(theirs, ours, path) {
  if (typeof theirs === "string") return theirs === ours ? undefined : { path, theirs, ours };
  if (theirs === null) return undefined;
  const unit = path.includes("varianceDecomposition") ? 100 : 1;
  if (typeof theirs === "number")
    return Math.abs(theirs - ours) <= TOLERANCE * (unit + Math.abs(theirs)) ? undefined : { path, theirs, ours };
  if (ours === undefined || ours === null) return { path, theirs: "a value", ours };
  if (Array.isArray(theirs) && theirs.length !== ours.length) return { path, theirs, ours };
  for (const key of Object.keys(theirs)) {
    const found = firstDifference(theirs[key], ours[key], [...path, key]);
    if (found) return found;
  }
}

function comparable(step) {
  if (step.command === "check") {
    const moduli = step.moduli ?? step.eigenvalues?.map(({ modulus }) => modulus) ?? [];
    return { command: "check", moduli: moduli.filter(isTelling) };
  }
  if (step.firstPeriod === undefined) return step;
  const inHorizon = (paths) =>
    Object.fromEntries(
      Object.entries(paths).map(([name, path]) => [name, path.slice(1 - step.firstPeriod).slice(0, step.periods)]),
    );
  return { ...step, paths: inHorizon(step.paths), shockPaths: inHorizon(step.shockPaths) };
}

/** How the two runs disagree, if they do. `kind` stays the same while a file is shrunk. */
export function disagreement(theirs, ours) {
  for (const [index, step] of theirs.steps.entries()) {
    if (!ours.steps[index]) return { kind: `we fail: ${ours.failure?.split(":")[0]}`, detail: ours.failure };
    const found = firstDifference(comparable(step), comparable(ours.steps[index]), []);
    if (found && ours.warnings.some((code) => KNOWN_DIFFERENCES.includes(code))) return undefined;
    if (found) {
      const detail = `step ${index + 1}, ${found.path.join(".")}: Dynare has ${found.theirs}, we have ${found.ours}`;
      return { kind: `${step.command} ${found.path[0]}`, detail };
    }
  }
  if (/^(crash|internal)/.test(ours.failure ?? "")) return { kind: "we crash", detail: ours.failure };
}
