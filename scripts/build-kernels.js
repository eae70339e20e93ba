// Compiles the SIMD kernels, and embeds the bytes so that the runtime has no file to fetch.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";

/** Some browsers refuse to compile more than this synchronously on the main thread. */
const MAX_BYTES = 4096;

/** 16 MB, which costs nothing until it is touched. Growing detaches a buffer, and V8 then deoptimizes all array code. */
const INITIAL_PAGES = 256;

export async function compileKernels() {
  const folder = fileURLToPath(new URL("../runtime/linalg/", import.meta.url));
  const options =
    `-O3 --converge --enable simd --runtime stub --noAssert --initialMemory ${INITIAL_PAGES} -o kernels.wasm`.split(
      " ",
    );
  let bytes;
  const { error, stderr } = await asc.main(["assembly/index.ts", "--baseDir", folder, ...options], {
    writeFile: (_name, contents) => void (bytes = contents),
  });
  if (error) throw new Error(`The kernels do not compile:\n${stderr}`);
  if (bytes.length > MAX_BYTES) throw new Error(`The kernels take ${bytes.length} bytes; the limit is ${MAX_BYTES}.`);
  // As numbers, they compress better than in base 64.
  writeFileSync(`${folder}kernels.generated.ts`, `export const KERNELS: readonly number[] = [${bytes.join(",")}];\n`);
}
