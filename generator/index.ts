export { compile, type Compilation, type CompileOptions } from "./compile.js";
export { loadModel, type LoadOptions } from "./cli/load-model.js";
export { SaddlepathError, type Diagnostic } from "../runtime/errors.js";
