import type { Request } from "./request.js";

/** See src/abi.rs. Its numbers are unsigned, and arrive signed. */
interface Exports {
  memory: WebAssembly.Memory;
  hrg_reserve(length: number): void;
  hrg_address(): number;
  hrg_length(): number;
  hrg_call(split: number): void;
}

/** An instance of the module, which holds one parser. */
export class Instance {
  readonly #exports: Exports;

  constructor(module: WebAssembly.Module) {
    this.#exports = new WebAssembly.Instance(module).exports as unknown as Exports;
  }

  /** The reply, as JSON. If it throws, the instance must not be used again. */
  call({ head, body }: Request): string {
    const start = new TextEncoder().encode(head);
    try {
      this.#exports.hrg_reserve(start.length + body.length);
      this.#buffer().set(start);
      this.#buffer().set(body, start.length);
      this.#exports.hrg_call(start.length);
    } catch (cause) {
      const panic = new TextDecoder().decode(this.#buffer().subarray(0, 1000));
      const why = panic.startsWith("panicked") ? panic : "it ran out of memory, or met a bug";
      throw new Error(`hrg stopped: ${why}`, { cause });
    }
    return new TextDecoder().decode(this.#buffer());
  }

  /** Any call may move the memory, so a view is never kept. */
  #buffer(): Uint8Array {
    const [address, length] = [this.#exports.hrg_address() >>> 0, this.#exports.hrg_length() >>> 0];
    return new Uint8Array(this.#exports.memory.buffer, address, length);
  }
}
