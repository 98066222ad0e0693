import type { Request } from "./request.js";
import { Thread } from "./thread.js";

/** Runs calls in turn on one thread, and replaces the thread when a call is given up. */
export class Queue {
  readonly #module: WebAssembly.Module;
  readonly #build: Request;
  readonly #closing = new AbortController();
  #thread: Thread | undefined;
  #last: Promise<unknown> = Promise.resolve();

  constructor(module: WebAssembly.Module, build: Request) {
    this.#module = module;
    this.#build = build;
  }

  /** The reply. An abort rejects at once, whether the call runs or still waits. */
  async call(request: Request, signal?: AbortSignal): Promise<string> {
    const signals = signal ? [signal, this.#closing.signal] : [this.#closing.signal];
    const reply = this.#last.then(() => this.#run(request, signals));
    this.#last = reply.catch(() => undefined);
    return unlessAborted(reply, signals);
  }

  close(): void {
    this.#closing.abort(new DOMException("the parser is closed", "AbortError"));
    this.#thread?.end();
  }

  async #run(request: Request, signals: AbortSignal[]): Promise<string> {
    for (const signal of signals) signal.throwIfAborted();
    const mustRebuild = !this.#thread && request !== this.#build;
    const thread = (this.#thread ??= new Thread(this.#module));
    try {
      if (mustRebuild) await unlessAborted(thread.call(this.#build), signals);
      return await unlessAborted(thread.call(request), signals);
    } catch (error) {
      thread.end();
      this.#thread = undefined;
      throw error;
    }
  }
}

async function unlessAborted<T>(work: Promise<T>, signals: AbortSignal[]): Promise<T> {
  const listening = new AbortController();
  const aborted = new Promise<void>((resolve) => {
    for (const signal of signals) {
      if (signal.aborted) resolve();
      signal.addEventListener(
        "abort",
        () => {
          resolve();
        },
        { signal: listening.signal },
      );
    }
  });
  try {
    await Promise.race([work, aborted]);
    for (const signal of signals) signal.throwIfAborted();
    return await work;
  } finally {
    listening.abort();
  }
}
