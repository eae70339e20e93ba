export * from "../index.js";
export { compile, type Compilation, type CompileOptions } from "./compile.js";
export { loadModel, type LoadOptions } from "./load-model.js";
