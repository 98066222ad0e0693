import { Instance } from "./instance.js";
import { loader } from "./module.js";
import { type Call, bytesOf, json, request, unwrap } from "./request.js";
import type { Changes, Decision } from "./shapes.js";
import type { BuildOptions, Engine, GrammarInfo, Outcome, ParseOptions, Warning } from "./types.js";

/**
 * Loads the editors' WebAssembly module, once.
 *
 * `fromRon` does this by itself, from `editor.wasm` beside the package's code. Call it first, with a
 * URL or the bytes, only if your bundler puts that file elsewhere.
 */
export const load = loader(() => new URL("./editor.wasm", import.meta.url));

export type Verdict = Outcome["verdict"];

/** A verdict with its faults, and with no tree. */
export interface Glance<E> extends Omit<Decision<string, E>, "engine"> {
  engine: Engine | "incremental";
  /** Past 1,000 edges they are left out. */
  warnings: Warning[];
}

/** An instance of the module that keeps an empty diagram or graph. */
export async function keeper(
  call: "keepDiagram" | "keepGraph",
  ron: string,
  options: BuildOptions,
): Promise<[Instance, GrammarInfo]> {
  const instance = new Instance(await load());
  const grammar = unwrap(instance.call(request("build", options, bytesOf(ron)))) as GrammarInfo;
  unwrap(instance.call(request(call, {})));
  return [instance, grammar];
}

/** What a live diagram and a live graph have alike. `E` is what an edge is called. */
export abstract class Live<E> {
  /** The grammar's rules, kinds of box and warnings. */
  readonly grammar: GrammarInfo;
  #instance: Instance | undefined;

  protected constructor([instance, grammar]: [Instance, GrammarInfo]) {
    this.grammar = grammar;
    this.#instance = instance;
  }

  /** The verdict alone: from the edits where that is possible, and otherwise from a fresh parse. */
  verdict(): Verdict {
    return this.call("verdict") as Verdict;
  }

  /** The verdict with its faults. */
  glance(): Glance<E> {
    return this.call("glance") as Glance<E>;
  }

  /** The outcome of a fresh parse, with all faults and their help, and on request the tree. */
  parse<T extends boolean = false>(
    options: Pick<ParseOptions<T>, "tree" | "outline"> = {},
  ): Outcome<string, E, T> {
    return this.call("parse", undefined, options) as Outcome<string, E, T>;
  }

  /**
   * How the tree differs from the one at the last call, or `null` unless it is accepted. The
   * first call gives all steps.
   */
  changes(): Changes<E> | null {
    return this.call("changes") as Changes<E> | null;
  }

  protected call(call: Call, body?: object, options: object = {}): unknown {
    const [instance, asked] = [this.#instance, request(call, options, body && json(body))];
    if (!instance) throw new Error("hrg stopped earlier, and lost what it kept; build it again");
    this.#instance = undefined;
    const reply = instance.call(asked);
    this.#instance = instance;
    return unwrap(reply);
  }
}
