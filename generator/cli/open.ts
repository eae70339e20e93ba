import { tell } from "./terminal.js";

export async function openInBrowser(address: string): Promise<void> {
  const { spawn } = await import("node:child_process");
  const opener = { darwin: "open", win32: "explorer" }[process.platform as string] ?? "xdg-open";
  spawn(opener, [address], { detached: true, stdio: "ignore" })
    .on("error", () => tell(`There is no ${opener} here; open the page in a browser yourself.`))
    .unref();
}
