import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./cli.js";

export const BURNSIDE = readFileSync(join(ROOT, "examples/burnside.mod"), "utf8");

/** The exact price-dividend ratio when growth is x. `thirdMoment` adds the shock's third cumulant. */
export function burnsidePrice({ beta, theta, rho, x_bar, sigma }, x: number, thirdMoment = 0): number {
  let [price, risk] = [0, 0];
  for (let i = 1; i <= 3000; i++) {
    const c = (theta * (1 - rho ** i)) / (1 - rho);
    risk += (sigma * c) ** 2 / 2 + (thirdMoment * c ** 3) / 6;
    price += beta ** i * Math.exp(theta * x_bar * i + risk + rho * c * (x - x_bar));
  }
  return price;
}
