// Files that are chosen or dropped, and the grammars for them.

import { BackgroundParser, type Contents, grammars } from "hrg-web";

/** As in `hrg lint`, a diagram goes to the first of these that is for its kind. */
const DEFAULTS = ["flow", "state-machines", "bpmn"] as const;

export function chooseFile(take: (file: File) => void): void {
  const input = Object.assign(document.createElement("input"), { type: "file" });
  input.onchange = () => {
    const file = input.files?.[0];
    if (file) take(file);
  };
  input.click();
}

/** It gets the file before an editor does, which would splice it into its text. */
export function onDrop(take: (file: File) => void): void {
  const listener = (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    const file = event.dataTransfer.files[0];
    if (event.type === "drop" && file) take(file);
  };
  addEventListener("dragover", listener, { capture: true });
  addEventListener("drop", listener, { capture: true });
}

async function open(ron: string, file: string | Uint8Array, name?: string): Promise<Contents> {
  const parser = await BackgroundParser.fromRon(ron);
  return parser.open(file, { name }).finally(() => {
    parser.close();
  });
}

/** The text of a file, unpacked and decoded as the command does it. */
export async function readFile(file: File): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  return (await open(grammars.trees.ron, bytes, file.name)).text;
}

/** What the option `page` calls each page: its name if that is its own, and otherwise its number. */
export function pageKeys({ pages }: Contents): string[] {
  const counts = new Map<string, number>();
  for (const { name } of pages) counts.set(name, (counts.get(name) ?? 0) + 1);
  return pages.map(({ name }, at) => (name && counts.get(name) === 1 ? name : `${at + 1}`));
}

/** Whether the grammar that opened a text is for this page of it, or with none for any page. */
export function suits(contents: Contents, page: string): boolean {
  const keys = pageKeys(contents);
  const chosen = contents.pages.filter((_, at) => !page || keys[at] === page);
  return chosen.length === 0 || chosen.some((it) => it.suits);
}

/** The example for a diagram's kind: `present`, unless that is for another and a better is known. */
export async function exampleFor(text: string, page: string, present: string): Promise<string> {
  for (const name of new Set([present as keyof typeof grammars, ...DEFAULTS])) {
    if (suits(await open(grammars[name].ron, text), page)) return name;
  }
  return present;
}
