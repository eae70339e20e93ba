// Files that the user picks or drops.

import { contentOf, type Content, type Project } from "../../generator/page/project.js";
import { LIMITS } from "../../generator/parse/limits.js";
import { SaddlepathError } from "../../runtime/core/errors.js";

async function read(file: File): Promise<[string, Content]> {
  if (file.size > 4 * LIMITS.fileSize) throw new SaddlepathError("limit", `${file.name} is too large.`);
  const bytes = await file.arrayBuffer().catch(() => {
    throw new SaddlepathError("file", `Cannot read ${file.name}.`, {
      hint: "If it is a folder, drop the files that are in it.",
    });
  });
  return [file.name, contentOf(file.name, new Uint8Array(bytes))];
}

const isModel = (name: string, content: Content): boolean =>
  typeof content === "string" &&
  (/\.(mod|dyn)$/i.test(name) || (/\.txt$/i.test(name) && /^\s*equations:/m.test(content)));

const includes = (files: Project["files"], name: string): boolean =>
  [...files.values()].some(
    (text) => typeof text === "string" && text.match(/@#\s*include.*/g)?.some((line) => line.includes(name)),
  );

/** A new project if a model is among the files, and else the present one with these as companions. */
export async function withFiles(present: Project, picked: readonly File[]): Promise<Project> {
  const files = new Map(await Promise.all(picked.map(read)));
  const isPart = (name: string): boolean =>
    includes(files, name) || (includes(present.files, name) && !files.has(present.file));
  const [file] = [...files].find(([name, content]) => isModel(name, content) && !isPart(name)) ?? [];
  return file ? { file, files, options: {}, values: {} } : { ...present, files: new Map([...present.files, ...files]) };
}

export function onDrop(hear: (files: File[]) => void): void {
  const hasFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer?.types.includes("Files") ?? false;
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    const listener = (event: DragEvent): void => {
      if (!hasFiles(event)) return;
      // The editor would paste the file's text.
      event.preventDefault();
      event.stopPropagation();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") hear([...event.dataTransfer!.files]);
    };
    addEventListener(type, listener, { capture: true });
  }
}
