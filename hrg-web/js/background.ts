import { load } from "./load.js";
import { Queue } from "./queue.js";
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

export interface Abortable {
  /** Stops the work at once. The promise rejects with the signal's reason. */
  signal?: AbortSignal;
}

/**
 * A `Parser` in a worker of its own, so that a slow parse blocks nothing and can be stopped.
 *
 * Calls are answered in order. The parser stays usable after an abort.
 *
 * @example
 * const parser = await BackgroundParser.fromRon(grammars["drawn-flowcharts"].ron);
 * const outcome = await parser.parseText(text, { signal: AbortSignal.timeout(2000) });
 * parser.close();
 */
export class BackgroundParser {
  /** The grammar's rules and warnings. */
  readonly grammar: GrammarInfo;
  readonly #queue: Queue;

  /** Builds the parser for the text of a `.ron` file. */
  static async fromRon(
    ron: Source,
    { signal, ...options }: BuildOptions & Abortable = {},
  ): Promise<BackgroundParser> {
    const build = request("build", options, bytesOf(ron));
    const queue = new Queue(await load(), build);
    try {
      return new BackgroundParser(queue, unwrap(await queue.call(build, signal)) as GrammarInfo);
    } catch (error) {
      queue.close();
      throw error;
    }
  }

  private constructor(queue: Queue, grammar: GrammarInfo) {
    this.#queue = queue;
    this.grammar = grammar;
  }

  /** Parses DOT, Mermaid, Markdown, draw.io, GraphML or `.graph` text. */
  async parseText<T extends boolean = false>(
    text: Source,
    { signal, ...options }: TextOptions<T> & Abortable = {},
  ): Promise<Outcome<string, number, T>> {
    return (await this.#call(textRequest(text, options), signal)) as Outcome<string, number, T>;
  }

  /** Parses boxes and arrows. A node is named by its box, and an edge by its box or arrow. */
  async parseDiagram<B extends Id, A extends Id = number, T extends boolean = false>(
    diagram: Diagram<B, A>,
    { signal, ...options }: ParseOptions<T> & Abortable = {},
  ): Promise<Outcome<B, Part<B, A>, T>> {
    return (await this.#call(diagramRequest(diagram, options), signal)) as Outcome<
      B,
      Part<B, A>,
      T
    >;
  }

  /** Parses a hypergraph as it is, with no reading. */
  async parseGraph<N extends Id, E extends Id = number, T extends boolean = false>(
    graph: Graph<N, E>,
    { signal, ...options }: ParseOptions<T> & Abortable = {},
  ): Promise<Outcome<N, E, T>> {
    return (await this.#call(graphRequest(graph, options), signal)) as Outcome<N, E, T>;
  }

  /** Unpacks and decodes a file, and lists its pages. */
  async open(
    file: Source,
    { signal, ...options }: Pick<TextOptions, "name" | "clusters"> & Abortable = {},
  ): Promise<Contents> {
    return (await this.#call(textRequest(file, options, "open"), signal)) as Contents;
  }

  /** The grammar's automaton, and its conflicts with their examples. */
  async check({ signal, ...options }: CheckOptions & Abortable = {}): Promise<Report> {
    return (await this.#call(request("check", options), signal)) as Report;
  }

  /** A random member of the language, as `.graph` text. */
  async generate({ signal, ...options }: GenerateOptions & Abortable): Promise<string> {
    return (await this.#call(request("generate", options), signal)) as string;
  }

  /** Ends the worker. Every open or later call rejects with an `AbortError`. */
  close(): void {
    this.#queue.close();
  }

  async #call(call: Request, signal?: AbortSignal): Promise<unknown> {
    return unwrap(await this.#queue.call(call, signal));
  }
}
