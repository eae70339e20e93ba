// ESLint rules that keep the folders in order: each imports only from those before it, types included.
import { builtinModules } from "node:module";
import { dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** "." stands for the files directly in runtime/ or generator/. */
const LAYERS = [
  ..."core linalg routines steady state analysis optimize sampling perturbation foresight projection policy occbin filter estimation commands report sweep ."
    .split(" ")
    .map((folder) => `runtime/${folder}`),
  ..."parse symbolic matlab data analyze emit export inspect page . node cli"
    .split(" ")
    .map((folder) => `generator/${folder}`),
];

function layerOf(path) {
  const [top, folder, ...rest] = relative(ROOT, path).split(sep);
  return `${top}/${rest.length > 0 ? folder : "."}`;
}

const order = {
  create(context) {
    const own = layerOf(context.filename);
    const check = ({ source }) => {
      if (!source?.value?.startsWith(".")) return;
      const other = layerOf(join(dirname(context.filename), source.value));
      if (!LAYERS.includes(other) || LAYERS.indexOf(other) > LAYERS.indexOf(own))
        context.report({ node: source, message: `${own} may not import ${other}; see scripts/layers.js.` });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};

export function layerRules() {
  const files = ["runtime/**/*.ts", "generator/**/*.ts"];
  return [
    { files, plugins: { layers: { rules: { order } } }, rules: { "layers/order": "error" } },
    {
      // Everything else runs in a browser too.
      files,
      ignores: ["generator/node/**", "generator/cli/**"],
      rules: {
        "no-restricted-imports": ["error", { patterns: ["node:*"], paths: builtinModules }],
        "no-restricted-globals": ["error", "process", "Buffer", "require", "global", "setImmediate"],
        "no-restricted-properties": [
          "error",
          { object: "globalThis", property: "process" },
          { property: "getBuiltinModule" },
        ],
      },
    },
  ];
}
