import { loader } from "./module.js";

/**
 * Loads the WebAssembly module, once.
 *
 * Building a parser does this by itself, from `hrg.wasm` beside the package's code. Call it first,
 * with a URL or the bytes, only if your bundler puts that file elsewhere.
 */
export const load = loader(() => new URL("./hrg.wasm", import.meta.url));
