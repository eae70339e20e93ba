import { generatedHeader } from "../emit/header.js";
import { SCRIPT, STYLE } from "./assets.generated.js";

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** One file that loads nothing. `file` is the model's, and `body` is HTML. */
export function htmlPage(file: string, title: string, body: string): string {
  return `<!doctype html>
<!-- ${escapeHtml(generatedHeader(file).slice(3).trim())} -->
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:; font-src data:">
<link rel="icon" href="data:,">
<title>${escapeHtml(title)}</title>
<style>${STYLE}</style>
<body>
${body}
<script>${SCRIPT}</script>
</body>
</html>
`;
}
