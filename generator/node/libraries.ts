// "#libraries" under Node. Each is loaded when a file first needs it.
import { createRequire } from "node:module";
import type * as libraries from "../data/libraries.js";

export const csvLibrary: typeof libraries.csvLibrary = () => createRequire(import.meta.url)("papaparse");

export const workbookLibrary: typeof libraries.workbookLibrary = () => createRequire(import.meta.url)("@e965/xlsx");

export const inflateLibrary: typeof libraries.inflateLibrary = () => createRequire(import.meta.url)("fflate").Unzlib;
