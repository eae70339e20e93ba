import { counted } from "../../runtime/core/names.js";
import type { Style } from "../../runtime/report/style.js";
import { formatProse, formatSection, formatTable, joinParts } from "../../runtime/report/table.js";
import { harmless } from "../../runtime/report/text.js";
import type { Inspection } from "../inspect/inspect.js";
import { displayed, latexDocument } from "../inspect/latex-files.js";
import { describeStructure } from "../inspect/structure.js";
import type { Comparison, Verification } from "../inspect/verify.js";
import { latexText } from "../symbolic/latex.js";
import { escapeHtml, htmlPage } from "./html.js";
import { derivativeName, placeOfValues, sectionsOf, shortValue, type Parts } from "../inspect/sections.js";

const verdictOf = ({ passed, checked }: Verification): string =>
  `${passed ? "Finite differences confirm all" : "Finite differences do NOT confirm some of the"} ${counted(checked, "generated derivative")}. The worst:`;

const COMPARED = ["generated", "finite difference", "error"];
const compared = ({ part, equation, wrt, generated, finiteDifference, error }: Comparison): string[] => [
  `${part} equation ${equation}, ${derivativeName(wrt)}`,
  shortValue(generated),
  shortValue(finiteDifference),
  error.toExponential(1),
];

function asText(inspection: Inspection, view: Parts, style: Style): string {
  const { structure, verification } = inspection;
  const facts = describeStructure(structure).map(([label, text]) => formatProse(`${label}: ${text}`, style));
  const sections = sectionsOf(inspection, view).map(({ title, source, lines }) => {
    const rows = lines.map(({ name, value }) => ({ label: name, cells: [shortValue(value)] }));
    const table = formatTable({ rows }, style).split("\n");
    const body = table.map((start, i) => `${start}  = ${harmless(lines[i].formula)}`);
    return formatSection(harmless(title), [[...(source ? [`  ${harmless(source)}`] : []), ...body].join("\n")], style);
  });
  const rows = verification?.worst.map(compared).map(([label, ...cells]) => ({ label, cells })) ?? [];
  return `${joinParts([
    view.structure ? formatSection("STRUCTURE", [facts.join("\n")], style) : "",
    placeOfValues(inspection),
    ...sections,
    verification ? `${verdictOf(verification)}\n${formatTable({ columns: COMPARED, rows }, style)}` : "",
  ])}\n`;
}

function asLatex(inspection: Inspection, view: Parts): string {
  const { file, structure, verification } = inspection;
  const prose = [
    ...(view.structure ? describeStructure(structure).map((fact) => fact.join(": ")) : []),
    placeOfValues(inspection),
    ...(verification ? [verdictOf(verification), ...verification.worst.map((one) => compared(one).join("; "))] : []),
  ];
  return latexDocument(file, [
    ...prose.map((text) => `${latexText(text).replaceAll("∂", "$\\partial$")}\n`),
    ...sectionsOf(inspection, view).flatMap(({ title, lines }) =>
      lines.map(({ notation, latex, value }, i) =>
        displayed({
          title: i === 0 ? title : "",
          latex: `${notation} = ${latex} \\qquad [\\text{${shortValue(value)}}]`,
        }),
      ),
    ),
  ]);
}

function asHtml(inspection: Inspection, view: Parts): string {
  const { model, file, structure, verification } = inspection;
  const table = (rows: readonly (readonly string[])[], kind = ""): string =>
    `<div class="scroll"><table class="${kind}">${rows.map(([label, ...cells]) => `<tr><th>${escapeHtml(label)}</th>${cells.map((cell) => `<td>${escapeHtml(cell)}</td>`).join("")}</tr>`).join("\n")}</table></div>`;
  const sections = sectionsOf(inspection, view).map(({ title, source, lines }) => {
    const formulas = lines.map(
      ({ name, formula, notation, latex, value }) =>
        `<div class="formula"><div data-tex="${escapeHtml(`${notation} = ${latex}`)}">${escapeHtml(`${name} = ${formula}`)}</div><span>${shortValue(value)}</span></div>`,
    );
    return `<section><h3>${escapeHtml(title)}</h3>${source ? `<p><code>${escapeHtml(source)}</code></p>` : ""}${formulas.join("\n")}</section>`;
  });
  const body = [
    `<header><h1>${escapeHtml(model)}</h1><p>${placeOfValues(inspection)}</p></header><main>`,
    view.structure ? `<section><h2>Structure</h2>${table(describeStructure(structure), "prose")}</section>` : "",
    verification
      ? `<section><p>${verdictOf(verification)}</p>${table([["", ...COMPARED], ...verification.worst.map(compared)])}</section>`
      : "",
    ...sections,
    "</main>",
  ];
  return htmlPage(file, `${model}: derivatives`, body.join("\n"));
}

export const FORMATS: Readonly<Record<string, (inspection: Inspection, view: Parts, style: Style) => string>> = {
  text: asText,
  latex: asLatex,
  json: (inspection) => `${JSON.stringify(inspection, undefined, 2)}\n`,
  html: asHtml,
};
