// The example economy, and an AR(1) process whose likelihood has a closed form.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./cli.js";

export const ECONOMY = readFileSync(join(ROOT, "examples/economy.inc"), "utf8");
export const ECONOMY_CSV = readFileSync(join(ROOT, "examples/economy.csv"), "utf8");

export const AR = `var y; varexo e; parameters rho mu; rho = 0.5; mu = 2;
model; y = mu + rho*(y(-1) - mu) + e; end; steady_state_model; y = mu; end; shocks; var e; stderr 0.3; end;
varobs y;
`;
export const AR_DATA = [2.1, 2.5, 1.9, 1.6, 2.2, 2.4, 2.05, 1.7, 1.95, 2.3, 2.6, 2.15];

export const logNormal = (x: number, mean: number, variance: number): number =>
  -(Math.log(2 * Math.PI * variance) + (x - mean) ** 2 / variance) / 2;

export function arLikelihood(y: readonly number[], rho = 0.5, mu = 2, deviation = 0.3): number {
  const first = logNormal(y[0], mu, deviation ** 2 / (1 - rho ** 2));
  return y.slice(1).reduce((sum, value, t) => sum + logNormal(value, mu + rho * (y[t] - mu), deviation ** 2), first);
}
