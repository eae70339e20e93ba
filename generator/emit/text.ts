// How a model's own text is written into generated code, so that it stays text.

const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;

/** Text for inside a comment of either kind: on one line, and unable to close it or to instruct a tool. */
export function commentText(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]+/gu, " ")
    .replace(/\*\//g, "* /")
    .replace(/<\/(?=script)/gi, "< /")
    .replace(/@(?=ts-)|(?<=^\s*(?:prettier|eslint))-/g, " ");
}

/** A string literal that is safe inside an HTML script element too. */
export function stringLiteral(text: string): string {
  return JSON.stringify(text).replace(
    /<(?=[/!])|[\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function propertyKey(name: string): string {
  if (name === "__proto__") return '["__proto__"]';
  return IDENTIFIER.test(name) ? name : stringLiteral(name);
}

export function propertyAccess(object: string, name: string): string {
  return IDENTIFIER.test(name) ? `${object}.${name}` : `${object}[${stringLiteral(name)}]`;
}

/** Source code inside a `literal`. */
export class Code {
  constructor(readonly text: string) {}
}

/** Data as source code. Fields that are undefined are left out. `special` may write some objects itself. */
export function literal(value: unknown, special?: (value: object) => string | undefined): string {
  if (typeof value === "string") return stringLiteral(value);
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Code) return value.text;
  if (Array.isArray(value)) return `[${value.map((element) => literal(element, special)).join(", ")}]`;
  const own = special?.(value);
  if (own !== undefined) return own;
  const fields = Object.entries(value)
    .filter(([, field]) => field !== undefined)
    .map(([key, field]) =>
      field instanceof Code && field.text === key ? key : `${propertyKey(key)}: ${literal(field, special)}`,
    );
  return `{ ${fields.join(", ")} }`;
}
