import {
  Background,
  type Connection,
  type ConnectionLineComponentProps,
  type Edge,
  MarkerType,
  Panel,
  ReactFlow,
  addEdge,
  getBezierPath,
  useConnection,
  useEdgesState,
  useNodesState,
} from "@xyflow/react";
import type { LiveDiagram } from "hrg-web/editor";
import { useCallback, useMemo } from "react";
import { type Step, useFaults } from "./faults.js";

const step = (id: string, label: string, x: number, y: number): Step => ({
  id,
  data: { label },
  position: { x, y },
});

const STEPS = [
  step("plan", "Plan", 150, 0),
  step("build", "Build", 0, 120),
  step("test", "Test", 300, 120),
  step("ship", "Ship", 150, 240),
];
const ARROWS: Edge[] = [
  { id: "plan-build", source: "plan", target: "build" },
  { id: "plan-test", source: "plan", target: "test" },
];
const ARROW_STYLE = { markerEnd: { type: MarkerType.ArrowClosed } };

export function Editor({ chart }: { chart: LiveDiagram }) {
  const [nodes, setNodes, onNodesChange] = useNodesState(STEPS);
  const [edges, setEdges, onEdgesChange] = useEdgesState(ARROWS);
  const { verdict, messages, boxes, arrows } = useFaults(chart, nodes, edges);

  // The line that is being dragged shows what would come of it.
  const Line = useCallback(
    ({ fromX, fromY, toX, toY }: ConnectionLineComponentProps) => {
      const [path] = getBezierPath({ sourceX: fromX, sourceY: fromY, targetX: toX, targetY: toY });
      return <Prospect chart={chart} path={path} />;
    },
    [chart],
  );
  const addStep = () => {
    const id = crypto.randomUUID();
    setNodes((all) => [...all, step(id, `Step ${all.length + 1}`, -200, 60 * (all.length % 5))]);
  };

  return (
    <ReactFlow
      nodes={nodes.map((node) => ({ ...node, className: boxes.has(node.id) ? "fault" : "" }))}
      edges={edges.map((edge) => ({ ...edge, className: arrows.has(edge.id) ? "fault" : "" }))}
      onNodesChange={onNodesChange}
      onEdgesChange={onEdgesChange}
      onConnect={(connection: Connection) => {
        if (chart.prospect(connection) !== "dead_end") setEdges((all) => addEdge(connection, all));
      }}
      connectionLineComponent={Line}
      defaultEdgeOptions={ARROW_STYLE}
      fitView
      fitViewOptions={{ padding: 0.8 }}
    >
      <Background />
      <Panel position="top-left" className={`verdict ${verdict}`} role="status">
        <strong>{verdict}</strong>
        {messages.map((message, at) => (
          <p key={at}>{message}</p>
        ))}
      </Panel>
      <Panel position="top-right">
        <button onClick={addStep}>Add a step</button>
      </Panel>
    </ReactFlow>
  );
}

function Prospect({ chart, path }: { chart: LiveDiagram; path: string }) {
  const { fromHandle: from, toHandle: to } = useConnection();
  const ends = from?.type === "source" ? [from, to] : [to, from];
  const [source, target] = ends.map((handle) =>
    from?.type === to?.type ? undefined : handle?.nodeId,
  );
  const prospect = useMemo(
    () => source && target && chart.prospect({ source, target }),
    [chart, source, target],
  );
  return <path className={`connection ${prospect ?? ""}`} d={path} />;
}
