import type { Root } from "../core/errors.js";
import { unsignedZero } from "../core/names.js";
import type { Qz } from "../linalg/qz.js";

/** In an equilibrated pencil, α and β both below this make a root 0/0. */
const NEGLIGIBLE = 1e-11;
/** Beyond this modulus, β is rounding noise. */
const INFINITE = 1e14;

/** Writes each root α/β as two numbers, re and im. False if one is 0/0, which only a singular pencil has. */
export function readRoots({ alphaRe, alphaIm, beta }: Qz, out: Float64Array): boolean {
  for (let i = 0; 2 * i < out.length; i++) {
    const alpha = Math.abs(alphaRe[i]) + Math.abs(alphaIm[i]);
    if (alpha < NEGLIGIBLE && Math.abs(beta[i]) < NEGLIGIBLE) return false;
    const finite = alpha < INFINITE * Math.abs(beta[i]);
    out[2 * i] = finite ? unsignedZero(alphaRe[i] / beta[i]) : Infinity;
    out[2 * i + 1] = finite ? unsignedZero(alphaIm[i] / beta[i]) : 0;
  }
  return true;
}

/** The roots that `readRoots` wrote, by rising modulus. */
export function listRoots(pairs: Float64Array): Root[] {
  const roots = Array.from({ length: pairs.length / 2 }, (_, i) => {
    const [re, im] = [pairs[2 * i], pairs[2 * i + 1]];
    return { re, im, modulus: Math.hypot(re, im) };
  });
  return roots.sort((a, b) => a.modulus - b.modulus || b.im - a.im);
}
