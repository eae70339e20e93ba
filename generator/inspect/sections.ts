import { formatNumber } from "../../runtime/report/numbers.js";
import type { Formula, Inspection } from "./inspect.js";
import { equationTitle } from "./latex-files.js";

/** What every format shows under one heading. */
export interface Section {
  readonly title: string;
  readonly source?: string;
  readonly lines: readonly (Formula & { readonly name: string; readonly notation: string })[];
}

/** Which parts to show: a narrowed inspection leaves out the structure, and a bare check the equations. */
export interface Parts {
  readonly structure: boolean;
  readonly equations: boolean;
  /** Leave out equations with no derivative to show. */
  readonly derivativesOnly: boolean;
}

export const derivativeName = (wrt: readonly string[]): string =>
  `∂${["", "", "²", "³"][wrt.length]}/${wrt.map((name) => `∂${name}`).join(" ")}`;
export const shortValue = (value: number): string => formatNumber(value, 6, 1e-14);

export function sectionsOf({ locals, equations }: Inspection, view: Parts): Section[] {
  const shown = equations.filter(
    ({ derivatives }) => derivatives.length > 0 || !view.derivativesOnly || equations.length === 1,
  );
  return !view.equations
    ? []
    : [
        ...(locals.length > 0 ? [{ title: "Local variables", lines: locals }] : []),
        ...shown.map(({ number, name, line, text, residual, derivatives }) => ({
          title: `${equationTitle(number, name)} (line ${line})`,
          source: text,
          lines: [
            { ...residual, name: "residual", notation: `F_{${number}}` },
            ...derivatives.map((derivative) => ({ ...derivative, name: derivativeName(derivative.wrt) })),
          ],
        })),
      ];
}

export const placeOfValues = ({ part, valuesAt }: Inspection): string =>
  `The ${part} model, left side minus right. Values are at ${valuesAt === "steady-state" ? "the steady state" : "the INITIAL GUESS, as there is no steady state"}.`;
