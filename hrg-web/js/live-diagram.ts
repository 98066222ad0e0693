import { Instance } from "./instance.js";
import { Live, keeper } from "./live.js";
import { each, plainArrow, plainBox } from "./plain.js";
import { bytesOf, request, textRequest, unwrap } from "./request.js";
import type { Offer, Prospect } from "./shapes.js";
import type { Arrow, Box, BuildOptions, Part, Source, TextOptions } from "./types.js";

export type LiveArrow = Arrow<string, string> & { id: string };

/** Removals come first. */
export interface DiagramEdit {
  /** Each goes with its arrows. The boxes in it come to lie beside it. */
  removeBoxes?: readonly string[];
  removeArrows?: readonly string[];
  /** Each is added, or replaces the one with its id. */
  boxes?: readonly Box<string>[];
  /** Each is added, or replaces the one with its id. */
  arrows?: readonly LiveArrow[];
}

interface Whole {
  boxes: readonly Box<string>[];
  arrows: readonly LiveArrow[];
}

/**
 * Boxes and arrows that are kept from edit to edit, on the caller's thread.
 *
 * @example
 * const chart = await LiveDiagram.fromRon(grammars["bare-trees"].ron);
 * chart.edit({ boxes: [{ id: "a" }, { id: "b" }] });
 * chart.edit({ arrows: [{ id: "a-b", source: "a", target: "b" }] });
 * chart.verdict(); // "accepted"
 */
export class LiveDiagram extends Live<Part<string, string>> {
  /** Each as JSON, by its id. */
  readonly #boxes = new Map<string, string>();
  readonly #arrows = new Map<string, string>();
  /** The ids of the boxes that lie in others. */
  readonly #children = new Set<string>();

  /** Starts from the empty diagram, under the grammar in the text of a `.ron` file. */
  static async fromRon(ron: string, options: BuildOptions = {}): Promise<LiveDiagram> {
    return new LiveDiagram(await keeper("keepDiagram", ron, options));
  }

  /** Makes all of an edit, or throws an `HrgError` and makes none. */
  edit(edit: DiagramEdit): void {
    const boxes = each(edit.boxes ?? [], plainBox) as Box<string>[];
    const arrows = each(edit.arrows ?? [], plainArrow) as LiveArrow[];
    const gone = this.call("edit", { ...edit, boxes, arrows }) as string[];
    for (const id of gone) this.#arrows.delete(id);
    for (const id of edit.removeBoxes ?? []) {
      this.#boxes.delete(id);
      this.#children.delete(id);
    }
    // Their parent may be gone, so the next update puts them again.
    if (edit.removeBoxes?.length) for (const id of this.#children) this.#forgetIfOrphan(id);
    for (const box of boxes) {
      this.#boxes.set(box.id, JSON.stringify(box));
      this.#children[box.parent === undefined ? "delete" : "add"](box.id);
    }
    for (const arrow of arrows) this.#arrows.set(arrow.id, JSON.stringify(arrow));
  }

  #forgetIfOrphan(id: string): void {
    const { parent = "" } = JSON.parse(this.#boxes.get(id) ?? "{}") as Partial<Box<string>>;
    if (!this.#boxes.has(parent)) this.#boxes.set(id, "{}");
  }

  /** Makes the edit that leads to this diagram, and tells whether there was any to make. */
  update({ boxes, arrows }: Whole): boolean {
    const [removeBoxes, putBoxes] = difference(this.#boxes, boxes, plainBox);
    const [removeArrows, putArrows] = difference(this.#arrows, arrows, plainArrow);
    // What has lost its box is put again, so that it is refused and not dropped or moved.
    const gone = new Set<string | undefined>(removeBoxes);
    const loose = arrows.filter(({ source, target }) => gone.has(source) || gone.has(target));
    const orphans = boxes.filter(({ parent }) => gone.has(parent));
    const edit = {
      removeBoxes,
      removeArrows,
      boxes: [...new Set([...putBoxes, ...orphans])],
      arrows: [...new Set([...putArrows, ...loose])],
    };
    const isEdit = Object.values(edit).some((list) => list.length > 0);
    if (isEdit) this.edit(edit);
    return isEdit;
  }

  /** What one more arrow would make of the diagram, which stays as it is. It takes a fresh parse. */
  prospect(arrow: Arrow<string, string>): Prospect {
    return this.call("prospect", plainArrow(arrow)) as Prospect;
  }

  /**
   * Which arrows the grammar would let one add at a box or at one of its ports, and to which boxes,
   * old and new. It may offer too much, but leaves out nothing that could lead to a valid diagram.
   */
  offers(box: string, port?: string | null): Offer[] {
    return this.call("offers", { box, port }) as Offer[];
  }
}

/** The ids that only `known` has, and the items that it lacks or has otherwise. */
function difference<T extends { id: string }>(
  known: ReadonlyMap<string, string>,
  items: readonly T[],
  plain: (item: T) => object,
): [string[], T[]] {
  const ids = new Set(items.map(({ id }) => id));
  const differs = (item: T) => known.get(item.id) !== JSON.stringify(plain(item));
  return [[...known.keys()].filter((id) => !ids.has(id)), items.filter(differs)];
}

export interface ReadOptions extends Pick<TextOptions, "name" | "page" | "clusters"> {
  /** The text of a grammar. If that reads `inside`, each group is a box and the parent of those in it. */
  ron?: string;
}

/** The boxes and arrows of a file in any format. The first call fetches the readers, in `hrg.wasm`. */
export async function readDiagram(
  text: Source,
  { ron, ...options }: ReadOptions = {},
): Promise<Whole> {
  const { load } = await import("./load.js");
  const instance = new Instance(await load());
  if (ron !== undefined) unwrap(instance.call(request("build", {}, bytesOf(ron))));
  return unwrap(instance.call(textRequest(text, options, "readDiagram"))) as Whole;
}
