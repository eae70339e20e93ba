export { compile, type Compilation, type CompileOptions } from "./compile.js";
export { inspect, type Inspection, type InspectOptions } from "./inspect/inspect.js";
export { loadModel, type LoadOptions } from "./cli/load-model.js";
export { SaddlepathError, type Diagnostic } from "../runtime/errors.js";
