import type { Model } from "../../runtime/core/model.js";

/** The code of a model's modules, from which another thread makes the same functions without compiling. */
export type PortableModel = readonly string[];

const BODIES = new WeakMap<Model, PortableModel>();

export const rememberBodies = (model: Model, bodies: PortableModel): void => void BODIES.set(model, bodies);

/** Nothing for a model from generated modules. */
export const portableModel = (model: Model): PortableModel | undefined => BODIES.get(model);
