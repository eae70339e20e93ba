// Text as a terminal shows it.

type Ranges = readonly (readonly [first: number, last: number])[];

/** Controls, line separators, and the marks that reorder text. */
// eslint-disable-next-line no-control-regex
const CONTROLS = /[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;

/** Below U+0300, and among the blocks that draw sparklines, a code unit is a column. */
const NOT_SIMPLE = /[^ -\u02ff\u2581-\u2588]/;

/** East Asian scripts and full-width forms. */
const WIDE: Ranges = [
  [0x1100, 0x115f],
  [0x2e80, 0x303e],
  [0x3041, 0xa4cf],
  [0xac00, 0xd7a3],
  [0xf900, 0xfaff],
  [0xfe30, 0xfe6f],
  [0xff01, 0xff60],
  [0xffe0, 0xffe6],
  [0x20000, 0x3fffd],
];

function characterWidth(character: string): number {
  const code = character.codePointAt(0)!;
  if (code < 0x300) return 1;
  if (/[\p{Mn}\p{Me}\p{Cf}]/u.test(character)) return 0;
  return WIDE.some(([first, last]) => code >= first && code <= last) || /\p{Emoji_Presentation}/u.test(character)
    ? 2
    : 1;
}

/** Replaces each character that a terminal would act on, by one that it only shows. */
export function harmless(text: string): string {
  return text.replace(CONTROLS, (control) => ("\t\n\r".includes(control) ? " " : "\ufffd"));
}

/** The columns that harmless text fills. */
export function widthOf(text: string): number {
  if (!NOT_SIMPLE.test(text)) return text.length;
  let width = 0;
  for (const character of text) width += characterWidth(character);
  return width;
}

/** Cuts the end off text that is wider than `width`, and says so. */
export function truncate(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  let kept = "";
  let room = width - 1;
  for (const character of text) {
    if ((room -= characterWidth(character)) < 0) break;
    kept += character;
  }
  return `${kept}…`;
}

/** Breaks prose into harmless lines at its spaces. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of harmless(text).split(" ")) {
    const last = lines.length - 1;
    if (last >= 0 && widthOf(lines[last]) + 1 + widthOf(word) <= width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}
