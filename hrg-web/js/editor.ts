// The entry for editors. Its module has no readers, no layout and no pictures.

export { HrgError } from "./error.js";
export { type Glance, type Verdict, load } from "./live.js";
export {
  type DiagramEdit,
  type LiveArrow,
  LiveDiagram,
  type ReadOptions,
  readDiagram,
} from "./live-diagram.js";
export { type GraphEdit, LiveGraph } from "./live-graph.js";
export type {
  Changes,
  LiveStep,
  NewSpot,
  Offer,
  OwnId,
  Prospect,
  Spot,
  StepKey,
} from "./shapes.js";
export { type ShippedGrammar, grammars } from "./shipped.js";
export { Tree, type TreeEdge, TreeGroup, type TreeNode, type TreePart, TreeStep } from "./tree.js";
export type * from "./types.js";
