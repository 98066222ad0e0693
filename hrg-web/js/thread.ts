import { workerSource } from "./generated/worker.js";
import { builtin } from "./node.js";
import type { Request } from "./request.js";
import type { Answer, Task } from "./worker.js";

/** What a browser's worker and Node's have alike. */
interface Port {
  postMessage(task: Task): void;
  terminate(): unknown;
  ref?(): void;
  unref?(): void;
}

let workerUrl: string | undefined;

function spawn(settle: (answer: Answer) => void): Port {
  const threads = builtin("node:worker_threads");
  if (threads) {
    return new threads.Worker(workerSource, { eval: true, execArgv: [] })
      .on("message", settle)
      .on("error", (error) => {
        settle({ failure: error.message });
      });
  }
  // A page that was opened from a file may start a worker from a blob, and from nothing else.
  workerUrl ??= URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" }));
  const worker = new Worker(workerUrl);
  worker.onmessage = (event: MessageEvent<Answer>) => {
    settle(event.data);
  };
  worker.onerror = () => {
    settle({ failure: "hrg's worker failed; does the page allow `worker-src blob:`?" });
  };
  return worker;
}

/** An instance of the module in a worker, which takes one call at a time. */
export class Thread {
  readonly #module: WebAssembly.Module;
  readonly #port = spawn((answer) => this.#settle?.(answer));
  #settle: ((answer: Answer) => void) | undefined;

  constructor(module: WebAssembly.Module) {
    this.#module = module;
  }

  /** The reply, as JSON. If it fails, the thread must be ended. */
  async call(request: Request): Promise<string> {
    this.#port.ref?.();
    const answer = await new Promise<Answer>((resolve) => {
      this.#settle = resolve;
      this.#port.postMessage({ module: this.#module, request });
    });
    // An idle thread does not keep Node running.
    this.#port.unref?.();
    if ("failure" in answer) throw new Error(answer.failure);
    return answer.reply;
  }

  end(): void {
    this.#port.terminate();
    this.#settle?.({ failure: "the worker was ended" });
  }
}
