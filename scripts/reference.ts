// Writes docs/reference/ from the declarations in dist/: a page for each entry of the package. Run it with `npm run docs`.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { format, resolveConfig } from "prettier";
import { Node, Project, ts, type Symbol as Member } from "ts-morph";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const FOLDER = join(ROOT, "docs/reference");

/** A type that several entries use goes on the page of the first that exports it, or else of the first that uses it. */
const PURPOSES: Readonly<Record<string, string>> = {
  "./runtime": "Solves and simulates a model",
  ".": "Compiles, runs and inspects model files",
  "./estimation": "The smoother, forecasts, the mode and draws from the posterior",
  "./policy": "Welfare, simple rules, OccBin and surprises",
  "./sweep": "Solves at many values of the parameters",
  "./plugin": "Lets a bundler import model files",
  "./runtime/report": "Prints a run, for a generated `main.ts`",
};

/** Follows this comment in an entry's source: exports that programs need not call. */
const GENERATED_MARK = "// What generated code imports.";
/** Of these types, a program needs only some members. The others are for the runtime. */
const SHOWN_MEMBERS: Readonly<Record<string, readonly string[]>> = {
  Model: ["name", "file", "variables", "shocks", "parameters", "labels", "linear"],
  SavedProjection: ["format", "formatVersion", "model"],
};
/** The types of the results file, which have a page of their own. */
const RESULTS = ["Results", "Step"];
/** Type parameters that carry a model's names. They are explained once, and left out of signatures. */
const NAMES = /^(Variable|Shock|Parameter)$/;

interface Shape {
  readonly bases: readonly Node[];
  readonly members: readonly { readonly node: Node; readonly optional: boolean }[];
}

interface Item {
  readonly name: string;
  readonly node: Node;
  readonly page: Page;
  readonly section: keyof typeof SECTIONS;
}

interface Page {
  readonly entry: string;
  readonly file: string;
  readonly purpose: string;
  readonly exports: readonly { readonly name: string; readonly node: Node; readonly forGenerated: boolean }[];
}

const RESULTS_PAGE: Page = {
  entry: "The results of a run",
  file: "results.md",
  purpose: "What `--json` writes and `runText` gives. In both, a `Float64Array` is a plain list",
  exports: [],
};

const SECTIONS = {
  values: "## Functions and classes",
  types: "## Types",
  used: "## Other types\n\nThe options and results above use these. They cannot be imported by name.",
  generated: "## For generated code\n\nGenerated modules import these. A program need not.",
};

const isType = (node: Node): boolean => Node.isInterfaceDeclaration(node) || Node.isTypeAliasDeclaration(node);
const nameOf = (node: Node): string => node.getSymbolOrThrow().getName();
const isOurs = (node: Node): boolean => !node.getSourceFile().isInNodeModules();

function commentOf(node: Node): string {
  const owner = Node.isVariableDeclaration(node) ? node.getVariableStatementOrThrow() : node;
  const text = Node.isJSDocable(owner) ? (owner.getJsDocs().at(-1)?.getDescription() ?? "") : "";
  // Outside code, a formula's signs must not become Markdown.
  return text
    .trim()
    .replace(/\s*\n\s*/g, " ")
    .replace(/`[^`]*`|[*_<]/g, (found) => (found.length > 1 ? found : `\\${found}`));
}

/** A type such as `keyof typeof CODES`, written out as the strings that it stands for. */
function stringsOf(node: Node): string | undefined {
  if (!/^(IndexedAccessType|TypeQuery|TypeOperator)$/.test(node.getKindName())) return undefined;
  const options = node.getType().isUnion() ? node.getType().getUnionTypes() : [node.getType()];
  if (!options.every((type) => type.isStringLiteral())) return undefined;
  return options
    .map((type) => type.getText())
    .sort()
    .join(" | ");
}

/** A node's text on one line, without comments, `readonly`, or the type parameters of `NAMES`. */
function textOf(node: Node): string {
  const strings = stringsOf(node);
  if (strings) return strings;
  if (Node.isTypeReference(node) && /^(NoInfer|Readonly)$/.test(node.getTypeName().getText()))
    return textOf(node.getTypeArguments()[0]);
  if (Node.isParenthesizedTypeNode(node) && Node.isTypeOperatorTypeNode(node.getTypeNode()))
    return textOf(node.getTypeNode());
  if (Node.isTypeParameterDeclaration(node) && !Node.isMappedTypeNode(node.getParent())) return node.getName();
  if (Node.isParameterDeclaration(node) && !Node.isIdentifier(node.getNameNode())) {
    const name = Node.isArrayBindingPattern(node.getNameNode()) ? "values" : "options";
    return `${name}${node.hasQuestionToken() ? "?" : ""}: ${textOf(node.getTypeNodeOrThrow())}`;
  }
  let [text, from] = ["", node.getStart()];
  const source = node.getSourceFile().getFullText();
  node.forEachChild((child) => {
    text += source.slice(from, child.getStart()) + textOf(child);
    from = child.getEnd();
  });
  return (text + source.slice(from, node.getEnd()))
    .replace(/\/\*\*[^]*?\*\//g, "")
    .replace(/\s+/g, " ")
    .replace(/(?<!\b(?:Values|Paths|Partial))<([\w, ]+)>/g, (all, list: string) =>
      list.split(", ").every((name) => NAMES.test(name)) ? "" : all,
    )
    .replace(/\b(export|declare|readonly) |import\("[^"]*"\)\./g, "")
    .replace(/; }/g, " }");
}

/** Our interfaces and aliases that a node names. */
function typesIn(node: Node): Node[] {
  return [node, ...node.getDescendants()].flatMap((part) => {
    if (!Node.isIdentifier(part) || part.getFirstAncestor((above) => stringsOf(above) !== undefined)) return [];
    // What is picked from a type is named on the spot.
    if (part.getParent().getParent()?.getText().startsWith(`Pick<${part.getText()},`)) return [];
    const symbol = part.getSymbol();
    const found = (symbol?.getAliasedSymbol() ?? symbol)?.getDeclarations()[0];
    return found && found !== node && isOurs(found) && (isType(found) || Node.isClassDeclaration(found)) ? [found] : [];
  });
}

const isPrivate = (member: Member): boolean =>
  member.getName().startsWith("#") ||
  member
    .getDeclarations()
    .some((node) => node.getCombinedModifierFlags() & ts.ModifierFlags.NonPublicAccessibilityModifier);

/** What an object type has. Inherited members are written out, unless they come from a whole type that is exported. */
function shapeOf(node: Node, exported: ReadonlySet<Node>): Shape | undefined {
  const alias = Node.isTypeAliasDeclaration(node) ? node.getTypeNodeOrThrow() : undefined;
  const isObject = alias
    ? Node.isTypeLiteral(alias) || /^(Omit|Pick)</.test(alias.getText())
    : Node.isInterfaceDeclaration(node) || Node.isClassDeclaration(node);
  if (!isObject) return undefined;
  const parents = Node.isInterfaceDeclaration(node) ? node.getExtends() : [];
  const bases = parents.flatMap((parent) => typesIn(parent.getExpression())).filter((base) => exported.has(base));
  const inherited = new Set(
    bases.flatMap((base) => base.getType().getProperties()).map((of) => of.getDeclarations()[0]),
  );
  const members = node
    .getType()
    .getProperties()
    .filter((member) => !isPrivate(member))
    .filter((member) => SHOWN_MEMBERS[nameOf(node)]?.includes(member.getName()) ?? true)
    .map((member) => ({ node: member.getDeclarations()[0], optional: member.isOptional() }))
    .filter((member) => isOurs(member.node) && !inherited.has(member.node));
  return { bases, members };
}

function typesMet(node: Node, exported: ReadonlySet<Node>): Node[] {
  const parts = shapeOf(node, exported)?.members.map((member) => member.node) ?? [node];
  return parts.flatMap(typesIn);
}

function readPages(): Page[] {
  const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const entries = Object.entries<{ types?: string }>(manifest.exports).filter(([path]) => path !== "./package.json");
  const project = new Project({
    compilerOptions: { strict: true, module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022, types: [] },
  });
  const order = Object.keys(PURPOSES);
  const files = entries
    .sort(([a], [b]) => order.indexOf(a) - order.indexOf(b))
    .map(([path, { types }]) => [path, project.addSourceFileAtPath(join(ROOT, types!))] as const);
  project.resolveSourceFileDependencies();

  // Declarations lack the mark, so the exports after it are counted in the source.
  const forGenerated = new Set<Node>();
  for (const file of project.getSourceFiles().filter(isOurs)) {
    const path = file.getFilePath().replace(/\/dist\/(?!.*\/dist\/)(.*)\.d\.ts$/, "/$1.ts");
    if (!/\/(index|[\w-]+-entry)\.ts$/.test(path)) continue;
    const count = readFileSync(path, "utf8")
      .split(GENERATED_MARK)[1]
      ?.match(/^export /gm)?.length;
    for (const statement of count ? file.getExportDeclarations().slice(-count) : []) {
      const from = statement.getModuleSpecifierSourceFileOrThrow().getExportedDeclarations();
      const names = statement.hasNamedExports() ? statement.getNamedExports().map((one) => one.getName()) : from.keys();
      for (const name of names) if (name !== "Model") forGenerated.add(from.get(name)![0]);
    }
  }

  return files.map(([path, file]) => {
    if (!PURPOSES[path]) throw new Error(`Say in PURPOSES what the entry ${path} is for.`);
    const entry = manifest.name + path.slice(1);
    const exports = [...file.getExportedDeclarations()].map(([name, [node]]) => ({
      name,
      node,
      forGenerated: forGenerated.has(node) || path === "./runtime/report",
    }));
    return { entry, file: `${path.slice(2).replace("/", "-") || manifest.name}.md`, purpose: PURPOSES[path], exports };
  });
}

/** Gives each export, and each type that a program meets through one, its place. */
function placeItems(pages: readonly Page[], exported: ReadonlySet<Node>): Map<Node, Item> {
  const items = new Map<Node, Item>();
  for (const page of pages)
    for (const { name, node, forGenerated } of page.exports) {
      const section = forGenerated ? "generated" : isType(node) ? "types" : "values";
      const home = RESULTS.includes(name) ? pages.at(-1)! : page;
      if (!items.has(node)) items.set(node, { name, node, page: home, section });
    }
  for (const page of pages)
    for (const item of items.values()) {
      if (item.page !== page || item.section === "generated") continue;
      for (const node of typesMet(item.node, exported))
        if (!items.has(node)) items.set(node, { name: nameOf(node), node, page, section: "used" });
    }
  return items;
}

const code = (text: string): string => (text.includes("`") ? `\`\` ${text} \`\`` : `\`${text}\``);

function signatureOf({ name, node }: Item): string {
  if (!Node.isVariableDeclaration(node)) return textOf(node).replace(/;$/, "");
  const type = textOf(node.getTypeNodeOrThrow()).replace(/^{.*}$/, "object");
  return `const ${name === "default" ? node.getName() : name}: ${type}`;
}

const bullet = (signature: string, comment: string): string => `- ${code(signature)}${comment && ` — ${comment}`}`;

/** A member is optional also where it was inherited through `Partial`. */
function describeMember({ node, optional }: Shape["members"][number]): string {
  const text = textOf(node).replace(/;$/, "");
  return bullet(optional ? text.replace(/^(\w+):/, "$1?:") : text, commentOf(node));
}

function render(page: Page, items: ReadonlyMap<Node, Item>, exported: ReadonlySet<Node>): string {
  const link = ({ name, page: { file } }: Item): string =>
    `[\`${name}\`](${file === page.file ? "" : file}#${name.toLowerCase()})`;
  const links = (nodes: readonly Node[]): string =>
    [...new Set(nodes)].flatMap((node) => (items.has(node) ? [link(items.get(node)!)] : [])).join(", ");

  function describe(item: Item): string {
    const { name, node, section } = item;
    const comment = commentOf(node);
    if (!comment && section !== "used") throw new Error(`The export ${name} of ${page.entry} needs a doc comment.`);
    if (section === "generated") return bullet(isType(node) ? `type ${name}` : signatureOf(item), comment);
    const shape = shapeOf(node, exported);
    const open = Node.isInterfaceDeclaration(node)
      ? node
          .getTypeParameters()
          .map(textOf)
          .filter((name) => !NAMES.test(name))
      : [];
    const body = shape
      ? [
          open.length > 0 ? `Generic in ${open.map(code).join(", ")}.` : "",
          shape.bases.length > 0 ? `Extends ${links(shape.bases)}.` : "",
          shape.members.map(describeMember).join("\n"),
        ]
      : [`\`\`\`ts\n${signatureOf(item)}\n\`\`\``];
    const see = links(typesMet(node, exported).filter((other) => other !== node));
    return [`### ${name}`, comment, ...body, see && `See ${see}.`].filter(Boolean).join("\n\n");
  }

  const own = [...items.values()].filter((item) => item.page === page);
  const elsewhere = links(page.exports.map(({ node }) => node).filter((node) => items.get(node)!.page !== page));
  const sections = Object.entries(SECTIONS).flatMap(([section, heading]) => {
    const found = own.filter((item) => item.section === section);
    found.sort((a, b) => a.name.localeCompare(b.name, "en"));
    return found.length > 0 ? [heading, found.map(describe).join(section === "generated" ? "\n" : "\n\n")] : [];
  });
  const lead = `${page.purpose}. [The index](README.md) says how to read this page.`;
  return [`# ${page.entry}`, lead, elsewhere && `It also exports ${elsewhere}.`, ...sections].join("\n\n");
}

function renderIndex(pages: readonly Page[]): string {
  return `# API reference

Every export of the package, with its signature. [The API guide](../api.md) has examples.

| Import from | What it is for |
| --- | --- |
${pages.map(({ entry, file, purpose }) => `| [\`${entry}\`](${file}) | ${purpose} |`).join("\n")}

[The results of a run](results.md) has every field of the results file.

\`Variable\`, \`Shock\` and \`Parameter\` stand for a model's names. They are unions of literal strings for a model from
\`build\` or the plugin, and \`string\` for one from \`loadModel\`. The signatures leave out these type parameters, and
\`readonly\`. The pages show the declarations for Node; [the guide](../api.md#in-a-browser) says what a browser lacks.`;
}

/** The text of each page, by its file name. */
export async function reference(): Promise<Map<string, string>> {
  const entries = readPages();
  const pages = [...entries, RESULTS_PAGE];
  const exported = new Set(pages.flatMap((page) => page.exports.map(({ node }) => node)));
  const items = placeItems(pages, exported);
  const texts = new Map([["README.md", renderIndex(entries)]]);
  for (const page of pages) texts.set(page.file, render(page, items, exported));
  const options = { ...(await resolveConfig(join(FOLDER, "README.md"))), parser: "markdown" };
  for (const [file, text] of texts)
    texts.set(
      file,
      await format(`<!-- Written by \`npm run docs\`. Edit the source's comments. -->\n\n${text}`, options),
    );
  return texts;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const pages = await reference();
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER);
  for (const [file, text] of pages) writeFileSync(join(FOLDER, file), text);
}
