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

export interface Stream {
  readonly isTTY?: boolean;
  readonly columns?: number;
}

export type Environment = Readonly<Record<string, string | undefined>>;

const WIDTH_OFF_TERMINAL = 120;

/** Colour only on a terminal, and not against the user's wish. */
export function styleFor(stream: Stream | undefined, env: Environment = {}): Style {
  const terminal = stream?.isTTY === true;
  return {
    color: terminal && !env.NO_COLOR && env.TERM !== "dumb",
    width: (terminal && stream.columns) || WIDTH_OFF_TERMINAL,
  };
}
