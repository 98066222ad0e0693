import type { Editor } from "./editor.js";

/** Asks for a file, and puts its text into the editor. */
export function openInto(editor: Editor): void {
  const input = Object.assign(document.createElement("input"), { type: "file" });
  input.onchange = async () => {
    const file = input.files?.[0];
    if (file) editor.text = decode(new Uint8Array(await file.arrayBuffer()));
  };
  input.click();
}

/** By its byte-order mark; or else as UTF-8 if it can be, and otherwise as Windows-1252. */
function decode(bytes: Uint8Array): string {
  const marked = new Map([
    ["255,254", "utf-16le"],
    ["254,255", "utf-16be"],
  ]).get(bytes.subarray(0, 2).join());
  try {
    return new TextDecoder(marked, { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder(marked ?? "windows-1252").decode(bytes);
  }
}
