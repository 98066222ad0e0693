import { builtin } from "./node.js";

/** Where a module is, or its bytes. */
export type Wasm = URL | string | BufferSource;

/** A function that loads a module once, by default from `home`, and again after a failure. */
export function loader(home: () => URL): (wasm?: Wasm) => Promise<WebAssembly.Module> {
  let loading: Promise<WebAssembly.Module> | undefined;
  return async (wasm) => {
    loading ??= compile(wasm ?? home());
    try {
      return await loading;
    } catch (error) {
      loading = undefined;
      throw error;
    }
  };
}

async function compile(wasm: Wasm): Promise<WebAssembly.Module> {
  if (typeof wasm !== "string" && !(wasm instanceof URL)) return WebAssembly.compile(wasm);
  const files = builtin("node:fs/promises");
  if (files && String(wasm).startsWith("file:")) {
    return WebAssembly.compile(new Uint8Array(await files.readFile(new URL(wasm))));
  }
  const response = await fetch(wasm);
  if (!response.ok) throw new Error(`cannot load ${String(wasm)}: HTTP ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
}
