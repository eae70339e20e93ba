// Highlighting and completion of model files. The compiler, not this, decides what a file means.

import type { Completion, CompletionSource } from "@codemirror/autocomplete";
import { StreamLanguage, syntaxTree } from "@codemirror/language";
import { KEYWORDS } from "../../generator/parse/keywords.js";
import { FUNCTION_NAMES } from "../../generator/symbolic/functions.js";
import type { Outline } from "./protocol.js";

const WORD = /[\p{L}_][\p{L}\p{N}_]*/u;
const WORD_HERE = new RegExp(`^${WORD.source}`, "u");
const RESERVED = new Set([...KEYWORDS, "end", "stderr", "corr", "periods", "values"]);

/** In a SolveDSGE file, # starts a comment; in Dynare's, a local variable. */
export function modelLanguage(isSolveDsge: boolean): StreamLanguage<{ inComment: boolean }> {
  return StreamLanguage.define<{ inComment: boolean }>({
    startState: () => ({ inComment: false }),
    languageData: { commentTokens: { line: isSolveDsge ? "#" : "//" } },
    token(stream, state) {
      if (state.inComment || stream.match("/*")) {
        state.inComment = !stream.match(/^.*?\*\//);
        if (state.inComment) stream.skipToEnd();
        return "comment";
      }
      if (stream.match(isSolveDsge ? /^#.*/ : /^(\/\/|%).*/)) return "comment";
      if (stream.match(/^(@#\s*\w+|@\{[^}]*\})/)) return "meta";
      if (stream.match(/^('[^']*'|"[^"]*"|\$[^$]*\$)/)) return "string";
      if (stream.match(/^(\d+\.?\d*|\.\d+)([eEdD][+-]?\d+)?/)) return "number";
      if (!stream.match(WORD_HERE)) return (stream.next(), null);
      if (RESERVED.has(stream.current()) || (isSolveDsge && stream.peek() === ":")) return "keyword";
      return FUNCTION_NAMES.includes(stream.current()) ? "variableName.function" : null;
    },
  });
}

const FIXED: readonly Completion[] = [
  ...KEYWORDS.map((label) => ({ label, detail: "keyword", boost: -2 })),
  ...FUNCTION_NAMES.map((label) => ({ label, detail: "function", boost: -1 })),
];

/** While a model is being written it does not compile, so its declarations are also read from the text. */
function declaredIn(text: string): Completion[] {
  const KINDS: Readonly<Record<string, string>> = { var: "variable", varexo: "shock", parameters: "parameter" };
  const bare = text
    .replace(/\/\*[^]*?\*\/|(\/\/|%).*|'[^'\n]*'|\$[^$\n]*\$/g, "")
    .replace(/\bshocks\b[^]*?\bend\b|\([^()]*\)/g, "");
  return [...bare.matchAll(/\b(var|varexo|parameters)\b([^;]*);/g)].flatMap(([, keyword, names]) =>
    (names.match(new RegExp(WORD, "gu")) ?? []).map((label) => ({ label, detail: KINDS[keyword] })),
  );
}

export const completionFrom =
  (outline: () => Outline | undefined): CompletionSource =>
  (context) => {
    const word = context.matchBefore(WORD);
    if (
      (!word && !context.explicit) ||
      /comment|string/.test(syntaxTree(context.state).resolveInner(context.pos, -1).name)
    )
      return null;
    const { names = {}, longNames = [] } = outline() ?? {};
    const meanings = new Map(longNames);
    const compiled = Object.entries<readonly string[]>(names).flatMap(([kind, own]) =>
      own.map((label) => ({ label, detail: meanings.get(label) ?? kind })),
    );
    const all = [...FIXED, ...declaredIn(context.state.doc.toString()), ...compiled];
    return {
      from: word?.from ?? context.pos,
      options: [...new Map(all.map((own) => [own.label, own])).values()],
      validFor: /^[\p{L}\p{N}_]*$/u,
    };
  };
