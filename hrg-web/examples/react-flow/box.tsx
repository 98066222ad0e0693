// One box, with a button and a handle for each port that the grammar gives its kind.

import { Handle, type NodeProps, Position, useReactFlow } from "@xyflow/react";
import type { GrammarInfo, Spot } from "hrg-web/editor";
import { createContext, use } from "react";
import type { Box, End } from "./program.js";

export interface Wiring {
  kinds: GrammarInfo["boxes"];
  values: ReadonlyMap<string, string>;
  /** The end of the wire that is being made, and where its other end may go. */
  held?: { end: End; existing: Spot[] };
  pick: (end: End) => void;
}

export const WiringContext = createContext<Wiring | undefined>(undefined);

export const isSame = (a: Spot, b: Spot) => a.box === b.box && a.port === b.port;

export function BoxView({ id, data }: NodeProps<Box>) {
  const { updateNodeData } = useReactFlow<Box>();
  const wiring = use(WiringContext);
  if (!wiring) return null;
  const { kinds, values, held, pick } = wiring;
  const value = values.get(id);
  return (
    <>
      <strong>{data.label}</strong>
      {data.value === undefined ? (
        <output aria-label={`Result of ${data.label}`} aria-live="off">
          {value?.startsWith("#") && <span className="swatch" style={{ background: value }} />}
          {value ?? "no value"}
        </output>
      ) : (
        <input
          className="nodrag"
          aria-label={`Value of ${data.label}`}
          type={data.kind === "rgb" ? "color" : "number"}
          step="0.1"
          value={data.value}
          onChange={(event) => {
            updateNodeData(id, { value: event.target.value });
          }}
        />
      )}
      {kinds
        .find(({ kind }) => kind === data.kind)
        ?.ports.map(({ name, input }) => {
          const end = { box: id, port: name, isInput: input };
          const isHeld = held !== undefined && isSame(held.end, end);
          const isWrong = held && !isHeld && !held.existing.some((spot) => isSame(spot, end));
          return (
            <div key={name} className={`port ${input ? "input" : ""} ${isWrong ? "wrong" : ""}`}>
              <Handle
                id={name}
                type={input ? "target" : "source"}
                position={input ? Position.Left : Position.Right}
              />
              <button
                className="nodrag nokey"
                aria-label={`Port ${name} of ${data.label}`}
                aria-pressed={isHeld}
                onClick={(event) => {
                  // It would select the box too.
                  event.stopPropagation();
                  pick(end);
                }}
              >
                {name}
              </button>
            </div>
          );
        })}
    </>
  );
}
