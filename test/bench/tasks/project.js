// A global solution. Dynare has none, so the rival is our own plain time iteration from the steady state.
import { loadModel } from "saddlepath";
import { project } from "saddlepath/runtime";
import { medianTime } from "../timing.js";

export const title = ({ scheme }) => `projection, ${scheme.method}`;

export async function ours({ file, scheme }) {
  const model = await loadModel(file, { order: 1 });
  return medianTime(() => project(model, scheme));
}

export const baseline = ({ file, scheme }) =>
  ours({ file, scheme: { ...scheme, accelerate: false, start: "steady-state" } });
