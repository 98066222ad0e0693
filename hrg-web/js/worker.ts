// What runs in a `Thread`. The build turns it into a string, so that no bundler has to find it.

import { Instance } from "./instance.js";
import { builtin } from "./node.js";
import type { Request } from "./request.js";

export interface Task {
  module: WebAssembly.Module;
  request: Request;
}

export type Answer = { reply: string } | { failure: string };

const port = (builtin("node:worker_threads")?.parentPort ?? globalThis) as unknown as MessagePort;
let instance: Instance | undefined;

function answer({ module, request }: Task): Answer {
  try {
    instance ??= new Instance(module);
    return { reply: instance.call(request) };
  } catch (error) {
    return { failure: (error as Error).message };
  }
}

port.onmessage = (event: MessageEvent<Task>) => {
  port.postMessage(answer(event.data));
};
