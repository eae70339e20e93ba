// Generated main modules load this folder's writers in a page too, where a static import of Node's modules would fail.

export const fileSystem = (): typeof import("node:fs") => process.getBuiltinModule("node:fs");
export const paths = (): typeof import("node:path") => process.getBuiltinModule("node:path");
