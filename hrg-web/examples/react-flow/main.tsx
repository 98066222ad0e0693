// A diagram editor on React Flow that hrg checks as one draws. `?grammar=NAME` picks the grammar.

import "@xyflow/react/dist/style.css";
import "./style.css";
import { LiveDiagram, grammars, load } from "hrg-web/editor";
import wasm from "hrg-web/editor.wasm";
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { Editor } from "./editor.js";

const wanted = new URLSearchParams(location.search).get("grammar");
const grammar = Object.entries(grammars).find(([name]) => name === wanted)?.[1];

await load(wasm);
const chart = await LiveDiagram.fromRon((grammar ?? grammars["bare-trees"]).ron);
createRoot(document.getElementById("root") ?? document.body).render(
  <StrictMode>
    <Editor chart={chart} />
  </StrictMode>,
);
