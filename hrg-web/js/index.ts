export { type Abortable, BackgroundParser } from "./background.js";
export { HrgError } from "./error.js";
export { load } from "./load.js";
export { Parser } from "./parser.js";
export type * from "./report.js";
export { type ShippedGrammar, grammars } from "./shipped.js";
export { Tree, type TreeEdge, TreeGroup, type TreeNode, type TreePart, TreeStep } from "./tree.js";
export type * from "./types.js";
