import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";
import { layerRules } from "./scripts/layers.js";

export default typescript.config(
  { ignores: ["**/dist/", "**/*.generated.*", "**/*.out/", "test/fixtures/released/", "coverage/"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: "error" },
  },
  {
    files: ["generator/**/*.ts", "runtime/**/*.ts", "templates/**/*.ts", "examples/playground/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    // What a template declares is used by the code that fills it, and generated functions share one signature.
    files: ["templates/*.ts", "examples/*/{index,static,dynamic,derivatives?}.ts"],
    rules: { "@typescript-eslint/no-unused-vars": "off" },
  },
  {
    // No compiler reads the tests, so a name that is gone would show only when its line runs.
    files: ["test/**/*.ts"],
    languageOptions: { globals: globals.browser },
    rules: { "no-undef": "error" },
  },
  ...layerRules(),
);
