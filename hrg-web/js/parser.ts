import { Instance } from "./instance.js";
import { load } from "./load.js";
import type { CheckOptions, Report } from "./report.js";
import {
  type Request,
  bytesOf,
  diagramRequest,
  graphRequest,
  request,
  textRequest,
  unwrap,
} from "./request.js";
import type {
  BuildOptions,
  Contents,
  Diagram,
  GenerateOptions,
  GrammarInfo,
  Graph,
  Id,
  Outcome,
  ParseOptions,
  Part,
  Source,
  TextOptions,
} from "./types.js";

/**
 * Parses by one grammar, on the caller's thread. Bad input throws an `HrgError`.
 *
 * @example
 * const parser = await Parser.fromRon(grammars["series-parallel"].ron);
 * parser.parseText("digraph { a -> b -> c; a -> c }").verdict; // "accepted"
 */
export class Parser {
  /** The grammar's rules and warnings. */
  readonly grammar: GrammarInfo;
  readonly #module: WebAssembly.Module;
  readonly #build: Request;
  #instance: Instance | undefined;

  /** Builds the parser for the text of a `.ron` file. */
  static async fromRon(ron: Source, options: BuildOptions = {}): Promise<Parser> {
    const build = request("build", options, bytesOf(ron));
    return new Parser(await load(), build);
  }

  private constructor(module: WebAssembly.Module, build: Request) {
    this.#module = module;
    this.#build = build;
    this.#instance = new Instance(module);
    this.grammar = unwrap(this.#instance.call(build)) as GrammarInfo;
  }

  /** Parses DOT, Mermaid, Markdown, draw.io, GraphML or `.graph` text. */
  parseText<T extends boolean = false>(
    text: Source,
    options: TextOptions<T> = {},
  ): Outcome<string, number, T> {
    return this.#call(textRequest(text, options)) as Outcome<string, number, T>;
  }

  /** Parses boxes and arrows. A node is named by its box, and an edge by its box or arrow. */
  parseDiagram<B extends Id, A extends Id = number, T extends boolean = false>(
    diagram: Diagram<B, A>,
    options: ParseOptions<T> = {},
  ): Outcome<B, Part<B, A>, T> {
    return this.#call(diagramRequest(diagram, options)) as Outcome<B, Part<B, A>, T>;
  }

  /** Parses a hypergraph as it is, with no reading. */
  parseGraph<N extends Id, E extends Id = number, T extends boolean = false>(
    graph: Graph<N, E>,
    options: ParseOptions<T> = {},
  ): Outcome<N, E, T> {
    return this.#call(graphRequest(graph, options)) as Outcome<N, E, T>;
  }

  /** Unpacks and decodes a file, and lists its pages. */
  open(file: Source, options: Pick<TextOptions, "name" | "clusters"> = {}): Contents {
    return this.#call(textRequest(file, options, "open")) as Contents;
  }

  /** The grammar's automaton, and its conflicts with their examples. */
  check(options: CheckOptions = {}): Report {
    return this.#call(request("check", options)) as Report;
  }

  /** A random member of the language, as `.graph` text. */
  generate(options: GenerateOptions): string {
    return this.#call(request("generate", options)) as string;
  }

  #call(call: Request): unknown {
    // An instance that stops in mid-call is not put back, and the next call gets a new one.
    let instance = this.#instance;
    this.#instance = undefined;
    if (!instance) {
      instance = new Instance(this.#module);
      instance.call(this.#build);
    }
    const reply = instance.call(call);
    this.#instance = instance;
    return unwrap(reply);
  }
}
