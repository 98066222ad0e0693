// The page's address holds its texts, so that they survive a reload and can be sent to someone.
// One that is too long for an address is kept with the entry in the browser's history.

import { type ShippedGrammar, grammars } from "hrg-web";

const FIRST_EXAMPLE: keyof typeof grammars = "flow";
/** Browsers refuse a very long address. */
const LONGEST = 100_000;
const KINDS = ["grammar", "diagram"] as const;

type Kind = (typeof KINDS)[number];

export interface Texts {
  example: string;
  grammar: string;
  /** Not set for an example that has no drawn sample. */
  diagram: string | undefined;
  /** Empty for all pages of the diagram. */
  page: string;
}

export function textsOf(name: string | null): Texts {
  const shipped = new Map<string | null, ShippedGrammar>(Object.entries(grammars)).get(name);
  if (name === null || !shipped) return textsOf(FIRST_EXAMPLE);
  return { example: name, grammar: shipped.ron, diagram: shipped.sample?.text, page: "" };
}

/** The texts, and those that a link from elsewhere has had to leave out. Those are empty. */
export function readAddress(): [Texts, Kind[]] {
  const fields = new URLSearchParams(location.hash.slice(1));
  const kept = (history.state ?? {}) as Partial<Record<Kind, string>>;
  const texts = { ...textsOf(fields.get("example")), page: fields.get("page") ?? "" };
  const long = KINDS.filter((kind) => fields.getAll("long").includes(kind));
  for (const kind of KINDS) {
    const own = long.includes(kind) ? (kept[kind] ?? "") : fields.get(kind);
    if (own !== null) texts[kind] = own;
  }
  return [texts, long.filter((kind) => kept[kind] === undefined)];
}

/** Tells whether the browser took it. After a new step, going back restores the texts before it. */
export function writeAddress(texts: Texts, { isNewStep = false } = {}): boolean {
  const { example, page } = texts;
  const [fields, shipped] = [new URLSearchParams({ example }), textsOf(example)];
  const kept: Partial<Record<Kind, string>> = {};
  if (page) fields.set("page", page);
  for (const kind of KINDS) {
    const text = texts[kind];
    if (text === undefined || text === shipped[kind]) continue;
    if (text.length < LONGEST) {
      fields.set(kind, text);
    } else {
      fields.append("long", kind);
      kept[kind] = text;
    }
  }
  try {
    history[isNewStep ? "pushState" : "replaceState"](kept, "", `#${fields.toString()}`);
    return true;
  } catch {
    return false;
  }
}
