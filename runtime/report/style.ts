export interface Style {
  readonly color: boolean;
  /** The columns that a line may fill. */
  readonly width: number;
}

const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;

export type Ink = keyof typeof CODES;

export function paint(text: string, ink: Ink, style: Style): string {
  return style.color && text !== "" ? `\x1b[${CODES[ink]}m${text}\x1b[0m` : text;
}
