import type { Rect, XYPosition } from "@xyflow/react";

/** Room for the largest box, and for the wires around it. */
const [WIDTH, HEIGHT, STEP] = [170, 200, 20];

/** The free place in view that is nearest to the middle, if there is any. */
export function freePlace(view: Rect, taken: Rect[]): XYPosition | undefined {
  const places: XYPosition[] = [];
  for (let y = view.y + STEP; y + HEIGHT < view.y + view.height; y += STEP) {
    for (let x = view.x + STEP; x + WIDTH < view.x + view.width; x += STEP) places.push({ x, y });
  }
  const isFree = ({ x, y }: XYPosition) =>
    taken.every(
      (it) =>
        x + WIDTH < it.x ||
        x > it.x + it.width + STEP ||
        y + HEIGHT < it.y ||
        y > it.y + it.height + STEP,
    );
  const distance = ({ x, y }: XYPosition) =>
    Math.hypot(x + WIDTH / 2 - view.x - view.width / 2, y + HEIGHT / 2 - view.y - view.height / 2);
  return places.filter(isFree).sort((a, b) => distance(a) - distance(b))[0];
}

/** A place beside all boxes, on the side where the view has more room to spare. */
export function placeBeside(view: Rect, all: Rect): XYPosition {
  return view.width / all.width > view.height / all.height
    ? { x: all.x + all.width + 2 * STEP, y: all.y }
    : { x: all.x, y: all.y + all.height + 2 * STEP };
}
