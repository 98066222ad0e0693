// Nothing here recurses, since a tree may be as deep as its graph is large.

import { HrgError } from "./error.js";
import type { BoxJson, EdgeJson, PartJson, PartsJson, Shown, StepJson } from "./tree-json.js";
import type { Trees } from "./types.js";

/** A node, with what its box shows. In a graph that was not drawn, that is empty. */
export interface TreeNode<N = string> extends Omit<BoxJson, "id"> {
  /** The id of its box, or else its own. */
  id: N;
  /** What the JSON calls it. */
  name: string;
  /** The port of its box that it is, in the reading `Ports`. */
  port: string | null;
}

/** An edge, with what its arrow or its box shows. */
export interface TreeEdge<N = string, E = number>
  extends Omit<EdgeJson, "id" | "nodes" | keyof Shown>, Shown {
  /** What the outcome's faults would call it. */
  id: E;
  /** Of an arrow, the tail and then the head. */
  nodes: TreeNode<N>[];
}

export type TreePart<N = string, E = number> = TreeStep<N, E> | TreeEdge<N, E> | TreeGroup<N, E>;

/** What all steps of a tree share. */
interface Index<N, E> {
  /** Each before its children. */
  steps: TreeStep<N, E>[];
  /** For each step, the number of the first one after it that is not below it. */
  ends: number[];
  nodes: Map<string, TreeNode<N>>;
  homes: Map<N, number>;
}

/** One use of a named group of several literals. */
export class TreeGroup<N = string, E = number> {
  /** Its parts with their names, in the order written. */
  readonly parts: [name: string, part: TreePart<N, E>][] = [];

  /** The parts with this name. */
  list(name: string): TreePart<N, E>[] {
    return this.parts.filter(([own]) => own === name).map(([, part]) => part);
  }

  /** The first step with this name, unless it was left out. */
  child(name: string): TreeStep<N, E> | undefined {
    return this.list(name).find((part): part is TreeStep<N, E> => part instanceof TreeStep);
  }

  /** The first edge with this name, unless it was left out. */
  edge(name: string): TreeEdge<N, E> | undefined {
    return this.list(name).find((part) => "label" in part);
  }
}

/** One use of a rule as it was written, and with it the tree below. */
export class TreeStep<N = string, E = number> extends TreeGroup<N, E> {
  /** The steps among its parts, and among those of its groups. */
  readonly children: TreeStep<N, E>[] = [];
  /** The edges among its parts, and among those of its groups. */
  readonly edges: TreeEdge<N, E>[] = [];
  readonly #index: Index<N, E>;
  readonly #number: number;

  constructor(
    /** The same step in the outcome's `tree`. */
    readonly json: StepJson,
    readonly parent: TreeStep<N, E> | undefined,
    index: Index<N, E>,
  ) {
    super();
    this.#index = index;
    this.#number = index.steps.length;
  }

  get rule(): string {
    return this.json.rule;
  }

  /** The node with this name in its rule. It throws unless that is one of `json.nodes`. */
  node(name: string): TreeNode<N> {
    const own = this.json.nodes[name];
    const node = own === undefined ? undefined : this.#index.nodes.get(own);
    if (!node)
      throw new HrgError({ message: `this step of \`${this.rule}\` has no node \`${name}\`` });
    return node;
  }

  /** It and all steps below it, each before its children. */
  walk(): TreeStep<N, E>[] {
    return this.#index.steps.slice(this.#number, this.#index.ends[this.#number]);
  }

  /** Computes a value for each step from those of its `children`, from the left and from the bottom up. */
  fold<T>(value: (step: TreeStep<N, E>, children: T[]) => T): T {
    const [open, values]: [TreeStep<N, E>[], T[]] = [[], []];
    for (const next of [...this.walk(), undefined]) {
      for (let step = open.at(-1); step && step !== next?.parent; step = open.at(-1)) {
        open.pop();
        values.push(value(step, values.splice(values.length - step.children.length)));
      }
      if (next) open.push(next);
    }
    return values[0] as T;
  }

  /** The step at or below this one that stands for a box, as `Tree.find` has it. */
  find(id: N): TreeStep<N, E> | undefined {
    const home = this.#index.homes.get(id) ?? -1;
    return this.#holds(home) ? this.#index.steps[home] : undefined;
  }

  /** The ids of the boxes that it can `find`: what to select or to fold away with it. */
  allBoxes(): N[] {
    return [...this.#index.homes].filter(([, home]) => this.#holds(home)).map(([id]) => id);
  }

  /** The edges of all steps that it walks. */
  allEdges(): TreeEdge<N, E>[] {
    return this.walk().flatMap((step) => step.edges);
  }

  /** `JSON.stringify` gives what the command prints. */
  toJSON(): StepJson {
    return this.json;
  }

  #holds(number: number): boolean {
    return number >= this.#number && number < (this.#index.ends[this.#number] ?? 0);
  }
}

/** A step or a group whose parts are being read. */
interface Frame<N, E> {
  json: PartsJson;
  holder: TreeGroup<N, E>;
  step?: TreeStep<N, E>;
  /** Set for a step. */
  number?: number;
  /** How many parts of each list are read. */
  taken?: Map<string, number>;
}

/**
 * The tree of an outcome, or its pieces, with the boxes and arrows that they speak of.
 *
 * @example
 * const tree = new Tree(parser.parseText(chart, { tree: true }));
 * const loops = tree.root?.walk().filter((step) => step.rule === "loop");
 */
export class Tree<N = string, E = number> {
  /** The top step, if the rules derive the whole graph. Conditions may reject it all the same. */
  readonly root: TreeStep<N, E> | undefined;
  /** Otherwise, the top steps of the largest parts that they do derive. */
  readonly pieces: TreeStep<N, E>[];
  /** For each row of the outcome's `outline`, the step that it shows. */
  readonly rows: TreeStep<N, E>[];
  readonly #index: Index<N, E>;

  constructor(outcome: Trees<N, E>) {
    const { tree, pieces = [], graph, links } = outcome as Partial<Trees<N, E>>;
    if (!graph || !links) throw new HrgError({ message: "a Tree takes a parse with `tree: true`" });
    const boxes = new Map(
      Object.entries(graph.boxes ?? {}).map(([key, box]) => [box.id ?? key, box]),
    );
    const nodes = new Map<string, TreeNode<N>>();
    graph.nodes.forEach((name, at) => {
      const id = links.nodes[at] as N;
      nodes.set(name, {
        text: "",
        shape: "",
        classes: [],
        data: {},
        ...boxes.get(String(id)),
        id,
        name,
        port: links.ports[at] ?? null,
      });
    });
    const edges = graph.edges.map((edge, at) => {
      const ends = edge.nodes.flatMap((name) => nodes.get(name) ?? []);
      return { text: "", data: {}, ...edge, id: links.edges[at] as E, nodes: ends };
    });
    this.#index = { steps: [], ends: [], nodes, homes: new Map(links.homes) };
    const tops = this.#read(tree ? [tree] : pieces, links.order, edges);
    [this.root, this.pieces] = tree ? [tops[0], []] : [undefined, tops];
    this.rows = links.rows.flatMap((number) => this.#index.steps[number] ?? []);
  }

  /** The step that stands for a box or a node: in a flow its own, and otherwise the one that makes it. */
  find(id: N): TreeStep<N, E> | undefined {
    return this.#index.steps[this.#index.homes.get(id) ?? -1];
  }

  #read(tops: StepJson[], order: (string | null)[], edges: TreeEdge<N, E>[]): TreeStep<N, E>[] {
    const { steps, ends } = this.#index;
    const all: Frame<N, E> = { json: { "": tops }, holder: new TreeGroup() };
    const open: Frame<N, E>[] = [];
    for (const name of order) {
      if (name === null) {
        const number = open.pop()?.number;
        if (number !== undefined) ends[number] = steps.length;
        continue;
      }
      const frame = open.at(-1) ?? all;
      const json = take(frame, name);
      let part: TreePart<N, E>;
      if (isStep(json)) {
        part = new TreeStep(json, frame.step, this.#index);
        const step = part as TreeStep<N, E>;
        open.push({ json: json.parts, holder: step, step, number: steps.length });
        frame.step?.children.push(step);
        steps.push(step);
        ends.push(0);
      } else if (isEdge(json)) {
        part = edges[json.edge] as TreeEdge<N, E>;
        frame.step?.edges.push(part);
      } else {
        part = new TreeGroup();
        open.push({ json, holder: part, step: frame.step });
      }
      frame.holder.parts.push([name, part]);
    }
    return all.holder.list("") as TreeStep<N, E>[];
  }
}

/** The next part with this name. */
function take<N, E>(frame: Frame<N, E>, name: string): PartJson {
  const found = frame.json[name];
  if (!Array.isArray(found)) return found as PartJson;
  const at = (frame.taken ??= new Map<string, number>()).get(name) ?? 0;
  frame.taken.set(name, at + 1);
  return found[at] as PartJson;
}

// A group may have a part called `rule` or `edge`, but that is never a string or a number.
const isStep = (part: PartJson): part is StepJson =>
  "rule" in part && typeof part.rule === "string";
const isEdge = (part: PartJson): part is { edge: number } =>
  "edge" in part && typeof part.edge === "number";
