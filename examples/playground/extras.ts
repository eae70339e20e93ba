import { read } from "@e965/xlsx";
import babel from "prettier/plugins/babel";
import estree from "prettier/plugins/estree";
import { format } from "prettier/standalone";
import type { Extras } from "./protocol.js";

const extras: Extras = {
  xlsx: { read },
  format: (code) => format(code, { parser: "babel-ts", plugins: [babel, estree], printWidth: 120 }),
};

Object.assign(globalThis, { extras });
