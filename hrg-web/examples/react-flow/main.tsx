// A node editor on React Flow. hrg checks the program as one draws it, and its tree gives the values.

import "@xyflow/react/dist/style.css";
import "./style.css";
import { ReactFlowProvider } from "@xyflow/react";
import { LiveDiagram, grammars, load } from "hrg-web/editor";
import wasm from "hrg-web/editor.wasm";
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { Editor } from "./editor.js";

const root = createRoot(document.getElementById("root") ?? document.body);
try {
  await load(wasm);
  const program = await LiveDiagram.fromRon(grammars["data-flow"].ron);
  root.render(
    <StrictMode>
      <ReactFlowProvider>
        <Editor program={program} />
      </ReactFlowProvider>
    </StrictMode>,
  );
} catch (error) {
  root.render(
    <p role="alert">The editor could not load its checker: {(error as Error).message}</p>,
  );
}
