// What crosses into the module and back. Its other side is src/request.rs.

import { HrgError } from "./error.js";
import { each, fieldOf, plainArrow, plainBox, plainEdge } from "./plain.js";
import type { Diagram, Graph, Remark, Source, TextOptions } from "./types.js";

type FileCall =
  "check" | "generate" | "open" | "parseText" | "parseGraph" | "parseDiagram" | "readDiagram";
type LiveCall = "edit" | "verdict" | "glance" | "parse" | "changes" | "prospect" | "offers";
export type Call = "build" | "keepDiagram" | "keepGraph" | FileCall | LiveCall;

export interface Request {
  head: string;
  body: Uint8Array;
}

const encoder = new TextEncoder();

export function request(call: Call, options: object, body: Uint8Array = new Uint8Array()): Request {
  return { head: JSON.stringify({ call, options }), body };
}

/** The value in a reply, or its error thrown. */
export function unwrap(reply: string): unknown {
  const { ok, error } = JSON.parse(reply) as { ok?: unknown; error?: Remark };
  if (error) throw new HrgError(error);
  return ok;
}

export function bytesOf(source: Source): Uint8Array {
  if (typeof source === "string") {
    // A string is decoded already, so a byte-order mark overrules any charset that it declares.
    return encoder.encode(source.startsWith("\ufeff") ? source : `\ufeff${source}`);
  }
  if (!ArrayBuffer.isView(source)) {
    throw new HrgError({ message: "a text must be a string or a Uint8Array" });
  }
  // A copy, since the request may wait for a worker or be sent again.
  return new Uint8Array(source.buffer, source.byteOffset, source.byteLength).slice();
}

export function textRequest(
  source: Source,
  options: TextOptions,
  call: Call = "parseText",
): Request {
  return request(call, { ...options, page: options.page?.toString() }, bytesOf(source));
}

export function graphRequest(graph: Graph, options: object): Request {
  return request(
    "parseGraph",
    options,
    json({
      nodes: fieldOf(graph, "nodes"),
      edges: each(fieldOf(graph, "edges"), plainEdge),
    }),
  );
}

export function diagramRequest(diagram: Diagram, options: object): Request {
  return request(
    "parseDiagram",
    options,
    json({
      boxes: each(fieldOf(diagram, "boxes"), plainBox),
      arrows: each(fieldOf(diagram, "arrows"), plainArrow),
    }),
  );
}

export function json(value: object): Uint8Array {
  return encoder.encode(JSON.stringify(value));
}
