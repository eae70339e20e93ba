import type { Label } from "../../runtime/core/model.js";
import type { Expr } from "./expr.js";
import { isTooLong } from "./formula.js";
import { PRECEDENCE, atom, bind, printExpr, type Notation, type Printed } from "./print.js";

const ESCAPES: Readonly<Record<string, string>> = {
  "\\": "\\textbackslash{}",
  "^": "\\textasciicircum{}",
  "~": "\\textasciitilde{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
};

/** Greek letters in the order of Unicode, from α. Omicron has no command. */
const GREEK =
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma sigma tau upsilon phi chi psi omega".split(
    " ",
  );
const CAPITALS = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega".split(" ");
const VARIANTS = ["varepsilon", "vartheta", "varpi", "varrho", "varphi"];

function greekName(letter: string): string | undefined {
  const name = GREEK[({ ϵ: "ε", ϕ: "φ" }[letter] ?? letter.toLowerCase()).charCodeAt(0) - 0x3b1];
  return letter === letter.toLowerCase()
    ? name === "-"
      ? undefined
      : name
    : CAPITALS.find((own) => own.toLowerCase() === name);
}

/** Text that LaTeX shows as it is. */
export function latexText(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, " ").replace(/[\\^~<>|{}$&#%_\p{Script=Greek}]/gu, (character) => {
    if (character < "\x7f") return ESCAPES[character] ?? `\\${character}`;
    return greekName(character) ? `$\\${greekName(character)}$` : character;
  });
}

/** What would let a TeX name act beyond its own symbol. */
const ACTIVE =
  /\^\^|(?<!\\)[%$#&]|\\[\\[\]]|\\$|\\(?:@|input|include|write|read|open|immediate|[egx]?def|let|cat|csname|begin|end|new|renew|use|href|url|special|directlua|makeat|verb|scantokens|expandafter|every)/i;

function isPlainMath(tex: string): boolean {
  let depth = 0;
  for (const [token] of tex.matchAll(/\\.|[{}]/g))
    if ((depth += token === "{" ? 1 : token === "}" ? -1 : 0) < 0) return false;
  return depth === 0 && !ACTIVE.test(tex);
}

/** A name's TeX name; or else a letter as mathematics, and anything longer as text. */
export function latexName(name: string, labels: ReadonlyMap<string, Label>): string {
  const tex = labels.get(name)?.texName;
  if (tex && isPlainMath(tex)) return `{${tex}}`;
  const letter = name.length === 1 ? greekName(name) : [...GREEK, ...CAPITALS, ...VARIANTS].find((own) => own === name);
  return letter ? `{\\${letter}}` : /^[a-z]$/i.test(name) ? name : `\\textit{${latexText(name)}}`;
}

const RELATIONS: Readonly<Record<string, string>> = { "<=": "\\le", ">=": "\\ge", "==": "=", "!=": "\\ne" };
const dated = (lag: number): string => `t${lag > 0 ? "+" : ""}${lag || ""}`;
const enclosed = (text: string): string => `\\left(${text}\\right)`;

/** Returns the function that writes an expression as LaTeX. In the static model, variables have no date. */
export function latexWriter(labels: ReadonlyMap<string, Label>, hasDates = true): (expr: Expr) => string {
  function special(expr: Expr, print: (expr: Expr) => Printed): Printed | undefined {
    const arg = (index: number): string => print(expr.args[index]).text;
    switch (expr.op) {
      case "number": {
        const [digits, exponent] = String(expr.value).split(/e\+?/);
        if (exponent) return { text: `${digits} \\cdot 10^{${exponent}}`, precedence: PRECEDENCE.product };
        return atom(expr.value === Infinity ? "\\infty" : digits);
      }
      case "symbol": {
        const name = latexName(expr.name, labels);
        if (expr.kind === "steady") return atom(`\\overline{${name}}`);
        return atom(
          hasDates && (expr.kind === "variable" || expr.kind === "shock") ? `${name}_{${dated(expr.lag)}}` : name,
        );
      }
      case "named":
        return atom(latexName(expr.name, labels));
      case "multiply": {
        const [left, right] = expr.args.map((factor) => bind(print(factor), PRECEDENCE.product, enclosed));
        return { text: `${left}${/^\d/.test(right) ? " \\cdot " : " \\, "}${right}`, precedence: PRECEDENCE.product };
      }
      case "divide":
        return { text: `\\frac{${arg(0)}}{${arg(1)}}`, precedence: PRECEDENCE.product };
      case "power":
        return {
          text: `${bind(print(expr.args[0]), PRECEDENCE.atom, enclosed)}^{${arg(1)}}`,
          precedence: PRECEDENCE.power,
        };
      case "call":
        if (expr.name === "sqrt") return atom(`\\sqrt{${arg(0)}}`);
        if (expr.name === "abs") return atom(`\\left|${arg(0)}\\right|`);
        if (expr.name === "logRatio") return atom(`\\log${enclosed(`\\frac{${arg(0)}}{${arg(1)}}`)}`);
        return atom(`\\operatorname{${expr.name}}${enclosed(expr.args.map((_, index) => arg(index)).join(", "))}`);
      case "compare":
        return atom(`\\mathbf{1}${enclosed(`${arg(0)} ${RELATIONS[expr.operator] ?? expr.operator} ${arg(1)}`)}`);
      case "expectation":
        return atom(`\\mathrm{E}_{${dated(expr.lag)}}${enclosed(arg(0))}`);
      default:
        return undefined;
    }
  }
  const notation: Notation = { times: "", over: "", toThe: "", enclosed, special };
  return (expr) => (isTooLong(expr) ? "\\dots" : printExpr(expr, notation).text);
}
