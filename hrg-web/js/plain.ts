// Copies what hrg reads of an editor's objects. The rest may be large or cyclic.
// Whatever has the wrong shape gets through, for the module to name with its path.

export function fieldOf(value: unknown, name: string): unknown {
  return (value as Record<string, unknown> | null | undefined)?.[name];
}

export function each(list: unknown, plain: (item: unknown) => object): unknown {
  return Array.isArray(list) ? list.map(plain) : list;
}

function pick(item: unknown, names: string[]): Record<string, unknown> {
  const picked: Record<string, unknown> = {};
  for (const name of names) picked[name] = fieldOf(item, name);
  return picked;
}

const isScalar = (value: unknown) => ["string", "number", "boolean"].includes(typeof value);

function dataOf(item: unknown): object | undefined {
  const data = fieldOf(item, "data");
  if (typeof data !== "object" || data === null) return undefined;
  const entries = Object.entries(data).filter(([, value]) => isScalar(value));
  return Object.fromEntries(entries.map(([key, value]) => [key, String(value)]));
}

export function plainEdge(edge: unknown): object {
  return pick(edge, ["id", "label", "nodes", "other_way"]);
}

export function plainBox(box: unknown): object {
  const [parent, position] = [fieldOf(box, "parent"), fieldOf(box, "position")];
  const plain = pick(box, ["id", "text", "shape", "class"]);
  // Editors have fields of these names that mean something else, such as a parent's object.
  if (isScalar(parent) && parent !== "") plain.parent = parent;
  if (isScalar(fieldOf(position, "x"))) plain.position = pick(position, ["x", "y"]);
  plain.data = dataOf(box);
  return plain;
}

export function plainArrow(arrow: unknown): object {
  const plain = pick(arrow, ["id", "source", "target", "text", "class", "stroke", "directed"]);
  plain.sourcePort = fieldOf(arrow, "sourcePort") ?? fieldOf(arrow, "sourceHandle") ?? undefined;
  plain.targetPort = fieldOf(arrow, "targetPort") ?? fieldOf(arrow, "targetHandle") ?? undefined;
  plain.data = dataOf(arrow);
  return plain;
}
