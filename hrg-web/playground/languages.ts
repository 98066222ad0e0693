// Colours for the two editors. They only guess at the syntax: hrg does the reading.

import { StreamLanguage } from "@codemirror/language";

/** A language whose token is the first of these patterns that matches. */
function language(tokens: [pattern: RegExp, style: string | null][]): StreamLanguage<unknown> {
  return StreamLanguage.define({
    token(stream) {
      const found = tokens.find(([pattern]) => stream.match(pattern));
      if (!found) stream.next();
      return found?.[1] ?? null;
    },
  });
}

export const grammarLanguage = language([
  [/^\/\/.*/, "comment"],
  [/^"[^"\s]*"(?=\s*:)/, "string"],
  [/^(Grammar\b|\w+(?=:))/, "keyword"],
  [/^\p{Lu}[\p{L}\d_]*(?=\()/u, "typeName"],
  [/^[\p{L}\d_]+(?=\()/u, "labelName"],
  [/^->/, "operator"],
  [/^[\p{L}\d_]+/u, null],
]);

export const diagramLanguage = language([
  [/^(%%|\/\/|#\s).*/, "comment"],
  [/^"[^"]*"/, "string"],
  [/^(<\/?[\w:]+|(flowchart|digraph|subgraph|graph)\b)/, "keyword"],
  [/^<?(-{2,}>?|={2,}>?|-\.+->?|->)/, "operator"],
  [/^(\[[^\]="]*\]+|\{[^}">;]*\?\}+)/, "string"],
  [/^[\p{L}\d_]+(?=\()/u, "labelName"],
  [/^[\p{L}\d_]+/u, null],
]);
