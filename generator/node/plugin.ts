import { resolve } from "node:path";
import { createUnplugin, type UnpluginInstance, type UnpluginMessage } from "unplugin";
import { SaddlepathError, type Diagnostic } from "../../runtime/core/errors.js";
import { formatDiagnostic } from "../../runtime/report/diagnostic.js";
import { singleDeclaration, singleModule } from "../emit/single-module.js";
import { translate, type TranslateOptions } from "../translate.js";
import { openModelFile } from "./read.js";
import { isFile, writeMarked } from "./write.js";

/** The options of the plugin, as in `saddlepath.vite({ order: 2 })`. */
export interface PluginOptions extends Omit<TranslateOptions, "file" | "readFile"> {
  /** The files that are models; those that end in .mod by default. */
  readonly include?: RegExp;
  /** Whether to write `rbc.mod.d.ts` beside `rbc.mod`; true by default. */
  readonly types?: boolean;
}

function asMessage(diagnostics: readonly Diagnostic[], id: string): UnpluginMessage {
  const [{ file = id, line, column = 1 }] = diagnostics;
  return {
    message: diagnostics.map((found) => formatDiagnostic(found, { color: false, width: 100 })).join("\n\n"),
    id: file,
    ...(line !== undefined && { loc: { file, line, column: column - 1 } }),
  };
}

/** Lets a bundler import model files: `saddlepath.vite()`, `saddlepath.rollup()` or `saddlepath.esbuild()`. */
const saddlepath: UnpluginInstance<PluginOptions | undefined, false> = createUnplugin<PluginOptions | undefined, false>(
  (given = {}) => {
    const { include = /\.mod$/, types = true, ...options } = given;
    const pathsOf = new Map<string, Set<string>>();
    return {
      name: "saddlepath",
      vite: {
        // Vite builds a worker with plugins of its own.
        config({ worker }) {
          const own = typeof worker?.plugins === "function" ? worker.plugins() : (worker?.plugins ?? []);
          const isThere = (own as unknown[])
            .flat(Infinity)
            .some((plugin) => (plugin as { name?: string })?.name === "saddlepath");
          return isThere ? undefined : { worker: { plugins: () => [saddlepath.vite(given)] } };
        },
        // Vite's server forgets what a first or a failed load asked it to watch.
        handleHotUpdate({ file, server }) {
          for (const [id, paths] of pathsOf) {
            if (![...paths].some((path) => resolve(path) === resolve(file))) continue;
            server.moduleGraph.onFileChange(id);
            server.ws.send({ type: "full-reload" });
          }
        },
      },
      enforce: "pre",
      esbuild: { loader: "js" },
      load: {
        filter: { id: include },
        handler(id) {
          const paths = new Set<string>();
          pathsOf.set(id, paths);
          let [code, failure]: [string, SaddlepathError?] = ["export default undefined;"];
          try {
            const { text, ...files } = openModelFile(id, paths);
            const { analyzed, modules, diagnostics } = translate(text, { ...options, ...files });
            for (const found of diagnostics) if (found.severity === "warning") this.warn(asMessage([found], id));
            if (types) writeMarked(`${id}.d.ts`, singleDeclaration(analyzed));
            code = singleModule(modules);
          } catch (error) {
            if (!(error instanceof SaddlepathError)) throw error;
            failure = error;
          }
          // Also after a failure, since its cause may be in an included file.
          for (const path of paths) if (isFile(path)) this.addWatchFile(path);
          if (failure) this.error(asMessage(failure.diagnostics, id));
          return { code, map: { mappings: "" } };
        },
      },
    };
  },
);

export default saddlepath;
