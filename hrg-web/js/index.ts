export { type Abortable, BackgroundParser } from "./background.js";
export { HrgError } from "./error.js";
export { load } from "./load.js";
export { Parser } from "./parser.js";
export type * from "./report.js";
export { type ShippedGrammar, grammars } from "./shipped.js";
export type * from "./types.js";
