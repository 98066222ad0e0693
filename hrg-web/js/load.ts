import { builtin } from "./node.js";

let loading: Promise<WebAssembly.Module> | undefined;

/**
 * Loads the WebAssembly module, once.
 *
 * Building a parser does this by itself, from `hrg.wasm` beside the package's code. Call it first,
 * with a URL or the bytes, only if your bundler puts that file elsewhere.
 */
export async function load(wasm?: URL | string | BufferSource): Promise<WebAssembly.Module> {
  loading ??= compile(wasm ?? new URL("./hrg.wasm", import.meta.url));
  try {
    return await loading;
  } catch (error) {
    loading = undefined;
    throw error;
  }
}

async function compile(wasm: URL | string | BufferSource): Promise<WebAssembly.Module> {
  if (typeof wasm !== "string" && !(wasm instanceof URL)) return WebAssembly.compile(wasm);
  const files = builtin("node:fs/promises");
  if (files && String(wasm).startsWith("file:")) {
    return WebAssembly.compile(new Uint8Array(await files.readFile(new URL(wasm))));
  }
  const response = await fetch(wasm);
  if (!response.ok) throw new Error(`cannot load ${String(wasm)}: HTTP ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
}
