/** A name from a model as the name of a plain file in the folder, on any system. */
export function safeFileName(name: string): string {
  const last = name.split(/[\\/]/).at(-1)!;
  return (
    last
      .replace(/[^\p{L}\p{N} ._+-]/gu, "_")
      .replace(/^[. ]+|[. ]+$/g, "")
      .replace(/^(con|prn|aux|nul|com\d|lpt\d)\b/i, "_$1")
      .slice(0, 120) || "_"
  );
}
