import {
  Background,
  type Connection,
  Controls,
  type Edge,
  ReactFlow,
  addEdge,
  useEdgesState,
  useNodesState,
  useReactFlow,
} from "@xyflow/react";
import type { LiveDiagram, Spot } from "hrg-web/editor";
import { useRef, useState } from "react";
import { BoxView, WiringContext, isSame } from "./box.js";
import { freePlace, placeBeside } from "./placing.js";
import { type Box, type End, objection, offersAt, useStudy, wire } from "./program.js";

const NODE_TYPES = { box: BoxView };
const FIRST_VALUES: Partial<Record<string, string>> = { value: "0.5", rgb: "#00a060" };

function box(kind: string, label: string, x: number, y: number, value = FIRST_VALUES[kind]): Box {
  return {
    id: label,
    type: "box",
    position: { x, y },
    ariaLabel: label,
    data: { kind, label, value },
  };
}

const BOXES = [
  box("value", "Share", 0, 0),
  box("rgb", "Red", 0, 120, "#ff0000"),
  box("rgb", "Blue", 0, 240, "#0000ff"),
  box("mix", "Blend", 220, 70),
  box("output", "Screen", 440, 150),
];
const WIRES: Edge[] = [
  { id: "1", source: "Share", sourceHandle: "out", target: "Blend", targetHandle: "fac" },
  { id: "2", source: "Red", sourceHandle: "out", target: "Blend", targetHandle: "a" },
  { id: "3", source: "Blue", sourceHandle: "out", target: "Blend", targetHandle: "b" },
  { id: "4", source: "Blend", sourceHandle: "out", target: "Screen", targetHandle: "in" },
];

export function Editor({ program }: { program: LiveDiagram }) {
  const [nodes, setNodes, onNodesChange] = useNodesState(BOXES);
  const [edges, setEdges, onEdgesChange] = useEdgesState(WIRES);
  const { verdict, messages, badBoxes, badWires, values } = useStudy(program, nodes, edges);
  const [held, setHeld] = useState<{ end: End } & ReturnType<typeof offersAt>>();
  const [refusal, setRefusal] = useState("");
  const [flow, canvas, count] = [useReactFlow<Box>(), useRef<HTMLElement>(null), useRef(0)];
  const kinds = program.grammar.boxes;

  const hold = (end?: End) => {
    setHeld(end && { end, ...offersAt(program, end) });
    setRefusal("");
  };
  const letGo = ({ key }: { key: string }) => {
    if (key === "Escape") hold();
  };
  const connect = (connection: Connection) => {
    setEdges((all) => addEdge(connection, all));
  };
  /** Ends the wire that is held at this port, or says why it cannot. */
  const release = (other?: Spot) => {
    setHeld(undefined);
    if (!held || !other || isSame(held.end, other)) return;
    if (held.existing.some((spot) => isSame(spot, other))) connect(wire(held.end, other));
    else setRefusal(`That wire is refused: ${objection(program, wire(held.end, other))}.`);
  };

  const addBox = (kind: string) => {
    const {
      left = 0,
      top = 0,
      width = 0,
      height = 0,
    } = canvas.current?.getBoundingClientRect() ?? {};
    const [corner, zoom] = [flow.screenToFlowPosition({ x: left, y: top }), flow.getZoom()];
    const view = { ...corner, width: width / zoom, height: height / zoom };
    const free = freePlace(
      view,
      nodes.map((node) => flow.getNodesBounds([node])),
    );
    const { x, y } = free ?? placeBeside(view, flow.getNodesBounds(nodes));
    const added = box(kind, `${kind} ${++count.current}`, x, y);
    setNodes((all) => [...all, added]);
    if (!free) void flow.fitView();
    const offer = held?.fresh.find((it) => it.kind === kind);
    if (held && offer) connect(wire(held.end, { box: added.id, port: offer.port }));
    hold();
  };
  const selection = {
    nodes: nodes.filter((it) => it.selected),
    edges: edges.filter((it) => it.selected),
  };

  return (
    <WiringContext value={{ kinds, values, held, pick: held ? release : hold }}>
      <nav aria-label="Boxes to add" onKeyDown={letGo}>
        {kinds.map(({ kind }) => (
          <button
            key={kind}
            disabled={held && !held.fresh.some((it) => it.kind === kind)}
            onClick={() => {
              addBox(kind);
            }}
          >
            + {kind}
          </button>
        ))}
        <button
          disabled={selection.nodes.length + selection.edges.length === 0}
          onClick={() => void flow.deleteElements(selection)}
        >
          Delete
        </button>
      </nav>
      <main ref={canvas} onKeyDown={letGo}>
        <ReactFlow
          nodes={nodes.map((node) => ({
            ...node,
            className: badBoxes.has(node.id) ? "fault" : "",
          }))}
          edges={edges.map((edge) => ({
            ...edge,
            className: badWires.has(edge.id) ? "fault" : "",
          }))}
          nodeTypes={NODE_TYPES}
          onNodesChange={onNodesChange}
          onEdgesChange={onEdgesChange}
          connectOnClick={false}
          onConnectStart={(_, { nodeId, handleId, handleType }) => {
            if (nodeId) hold({ box: nodeId, port: handleId, isInput: handleType === "target" });
          }}
          onConnectEnd={(_, { toHandle }) => {
            release(toHandle ? { box: toHandle.nodeId, port: toHandle.id ?? null } : undefined);
          }}
          onPaneClick={() => {
            hold();
          }}
          onDelete={() => {
            hold();
          }}
          deleteKeyCode={["Delete", "Backspace"]}
          minZoom={0.1}
          fitView
          fitViewOptions={{ maxZoom: 1 }}
        >
          <Background />
          <Controls showInteractive={false} />
        </ReactFlow>
      </main>
      <footer className={verdict} role="status">
        <strong>
          {verdict === "accepted" ? "The program is valid." : "The program is not valid yet."}
        </strong>
        {held && <p>Now choose a port that is not grey, or a box to add. Escape lets go.</p>}
        {refusal && <p className="refusal">{refusal}</p>}
        {messages.map((message, at) => (
          <p key={at}>{message}</p>
        ))}
      </footer>
    </WiringContext>
  );
}
