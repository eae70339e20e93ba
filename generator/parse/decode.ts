/** UTF-16 shows in a byte-order mark, or in the zero bytes beside ASCII characters. */
function utf16Kind(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const start = bytes.subarray(0, 400);
  const zeros = [0, 1].map((parity) => start.filter((byte, i) => byte === 0 && i % 2 === parity).length);
  if (Math.max(...zeros) <= start.length / 4) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

/** What Windows-1252 has in place of the control characters 0x80 to 0x9F. Node 20's own decoder lacks these. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

function decodeLine(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const characters = Array.from(bytes, (byte) => WINDOWS_1252[byte - 0x80] ?? String.fromCharCode(byte));
    return characters.join("");
  }
}

/** A file's bytes as text: UTF-16, or UTF-8 with Windows-1252 for the lines that are not valid as UTF-8. */
export function decode(bytes: Uint8Array): string {
  const text = new TextDecoder(utf16Kind(bytes) ?? "utf-8").decode(bytes);
  if (utf16Kind(bytes) || !text.includes("\uFFFD")) return text;
  const lines: string[] = [];
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = bytes.indexOf(0x0a, start) + 1 || bytes.length;
    lines.push(decodeLine(bytes.subarray(start, end)));
  }
  return lines.join("");
}

/** The text with "\n" for every kind of line end, and without a byte-order mark or DOS's end-of-file mark. */
export function normalize(text: string): string {
  // eslint-disable-next-line no-control-regex
  return text.replace(/^\uFEFF+|\x1A\s*$/g, "").replace(/\r*\n|\r/g, "\n");
}

/** Quoted text and TeX names on one line, which stay as they are; or else one character that a word processor left. */
const PASTED =
  /(?<![\w)\].'])'[^'\n]*'|\$[^$\n]*\$|[\u00A0\u2000-\u200D\u202F\u205F\u2060\u3000\uFEFF\u2010-\u2015\u2212\u2018\u2019\u201C\u201D\u00D7\u2217]/g;

const MEANT: readonly [RegExp, string][] = [
  [/[\u2010-\u2015\u2212]/, "-"],
  [/[\u2018\u2019]/, "'"],
  [/[\u201C\u201D]/, '"'],
  [/[\u00D7\u2217]/, "*"],
];

/** Reads typographic spaces, minus signs, quotes and times signs as meant. Every offset stays the same. */
export function readAsMeant(text: string): string {
  if (!/[\u00A0-\uFFFF]/.test(text)) return text;
  return text.replace(PASTED, (found, at: number) => {
    // An apostrophe inside a word is not a quote.
    if (found.length > 1 || (found === "\u2019" && /^\p{L}.\p{L}$/u.test(text.slice(at - 1, at + 2)))) return found;
    return MEANT.find(([pattern]) => pattern.test(found))?.[1] ?? " ";
  });
}
