// The syntax tree of a file's macro directives. `at` is an offset into that file.

export type MacroExpression = { readonly at: number } & (
  | { readonly type: "literal"; readonly value: number | string | boolean }
  | { readonly type: "name" | "defined"; readonly name: string }
  | { readonly type: "call"; readonly name: string; readonly args: readonly MacroExpression[] }
  | { readonly type: "index"; readonly target: MacroExpression; readonly indices: readonly MacroExpression[] }
  | { readonly type: "array" | "tuple" | "range"; readonly items: readonly MacroExpression[] }
  /** A sign, "!", or a cast such as "real". */
  | { readonly type: "unary"; readonly operator: string; readonly operand: MacroExpression }
  | {
      readonly type: "chain";
      readonly first: MacroExpression;
      readonly rest: readonly { readonly operator: string; readonly operand: MacroExpression; readonly at: number }[];
    }
  | { readonly type: "comprehension"; readonly result: MacroExpression | null; readonly loop: Loop }
);

/** `(i, j) in pairs when i < j`. */
export interface Loop {
  readonly names: readonly string[];
  readonly over: MacroExpression;
  readonly when: MacroExpression | null;
}

/** The pieces of a file, in order. Blocks are not nested yet. */
export type Piece = { readonly at: number } & (
  | { readonly type: "text"; readonly end: number }
  | { readonly type: "value" | "include" | "includepath" | "echo" | "error"; readonly value: MacroExpression }
  | { readonly type: "if" | "elseif"; readonly value: MacroExpression }
  | {
      readonly type: "define";
      readonly name: string;
      readonly parameters: string[] | null;
      readonly value: MacroExpression;
    }
  | { readonly type: "for"; readonly loop: Loop }
  | { readonly type: "echomacrovars"; readonly names: readonly string[] }
  | { readonly type: "else" | "endif" | "endfor" }
);
