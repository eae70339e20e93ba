// The types of a model file until the plugin has written its own, since tsc runs before the first build.
// The pattern has no dot, so that it does not clash with an app's own declaration of "*.mod".
declare module "*mod" {
  export type Variable = string;
  export type Shock = string;
  export interface Parameters {
    [name: string]: number;
  }
  const model: import("saddlepath/runtime").Model;
  export default model;
}
