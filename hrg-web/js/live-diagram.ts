import { Instance } from "./instance.js";
import { Live, keeper } from "./live.js";
import { ARROW_FIELDS, BOX_FIELDS, fieldOf, pick, textRequest, unwrap } from "./request.js";
import type { Prospect } from "./shapes.js";
import type { Arrow, Box, BuildOptions, Part, Source, TextOptions } from "./types.js";

export type LiveArrow = Arrow<string, string> & { id: string };

/** Removals come first. */
export interface DiagramEdit {
  /** Each goes with its arrows. */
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
  readonly #boxes = new Map<string, Box<string>>();
  readonly #arrows = new Map<string, LiveArrow>();

  /** Starts from the empty diagram, under the grammar in the text of a `.ron` file. */
  static async fromRon(ron: string, options: BuildOptions = {}): Promise<LiveDiagram> {
    return new LiveDiagram(await keeper("keepDiagram", ron, options));
  }

  /** Makes all of an edit, or throws an `HrgError` and makes none. */
  edit(edit: DiagramEdit): void {
    const boxes = pick(edit.boxes ?? [], BOX_FIELDS) as Box<string>[];
    const arrows = pick(edit.arrows ?? [], ARROW_FIELDS) as LiveArrow[];
    const gone = this.call("edit", { ...edit, boxes, arrows }) as string[];
    for (const id of gone) this.#arrows.delete(id);
    for (const id of edit.removeBoxes ?? []) this.#boxes.delete(id);
    for (const box of boxes) this.#boxes.set(box.id, box);
    for (const arrow of arrows) this.#arrows.set(arrow.id, arrow);
  }

  /** Makes the edit that leads to this diagram, and tells whether there was any to make. */
  update({ boxes, arrows }: Whole): boolean {
    const [removeBoxes, putBoxes] = difference(this.#boxes, boxes, BOX_FIELDS);
    const [removeArrows, putArrows] = difference(this.#arrows, arrows, ARROW_FIELDS);
    // An arrow that has lost its box is put again, so that it is refused and not dropped.
    const gone = new Set(removeBoxes);
    const loose = arrows.filter(({ source, target }) => gone.has(source) || gone.has(target));
    const put = [...new Set([...putArrows, ...loose])];
    const edit = { removeBoxes, removeArrows, boxes: putBoxes, arrows: put };
    const isEdit = Object.values(edit).some((list) => list.length > 0);
    if (isEdit) this.edit(edit);
    return isEdit;
  }

  /** What one more arrow would make of the diagram, which stays as it is. It takes a fresh parse. */
  prospect(arrow: Arrow<string, string>): Prospect {
    return this.call("prospect", (pick([arrow], ARROW_FIELDS) as object[])[0]) as Prospect;
  }
}

/** The ids that only `known` has, and the items that it lacks or has otherwise. */
function difference<T extends { id: string }>(
  known: ReadonlyMap<string, T>,
  items: readonly T[],
  fields: string[],
): [string[], T[]] {
  const ids = new Set(items.map(({ id }) => id));
  const differs = (item: T) => {
    const old = known.get(item.id);
    return fields.some((name) => fieldOf(old, name) !== fieldOf(item, name));
  };
  return [[...known.keys()].filter((id) => !ids.has(id)), items.filter(differs)];
}

/** The boxes and arrows of a file in any format. The first call fetches the readers, in `hrg.wasm`. */
export async function readDiagram(
  text: Source,
  options: Pick<TextOptions, "name" | "page" | "clusters"> = {},
): Promise<Whole> {
  const { load } = await import("./load.js");
  const instance = new Instance(await load());
  return unwrap(instance.call(textRequest(text, options, "readDiagram"))) as Whole;
}
