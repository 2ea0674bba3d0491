import { quoted, UsageError } from "../errors.ts";
import type { ByteSink, ByteSource } from "../io/bytes.ts";
import { openFile } from "../io/files.ts";
import { createFile } from "../io/sinks.ts";
import type { TransportContext } from "../plugin/plugin.ts";
import type { Call } from "./call.ts";
import type { Lifetime } from "./lifetime.ts";
import type { Registry } from "./registry.ts";
import type { StandardStreams } from "./run.ts";

/** Opens and creates the addresses of one run, each by its transport or as a file, and has them closed at its end. */
export class Addresses {
  /** The regular files that have been opened. */
  readonly openedFiles: Set<string> = new Set();
  readonly #replaceableInputs = new Set<ByteSource>();

  constructor(
    private readonly call: Call,
    private readonly registry: Registry,
    private readonly streams: StandardStreams,
    private readonly lifetime: Lifetime,
    private readonly context: () => TransportContext,
  ) {}

  async open(address: string, follow: boolean): Promise<ByteSource> {
    if (this.streams.standIn && address === (this.call.stages[0].files[0] ?? "-")) return this.streams.standIn;
    if (address === "-") return this.streams.input();
    const transport = await this.registry.transport(address);
    if (transport && !transport.open) throw new UsageError(`${quoted(address)} can be written but not read`);
    let source = await (transport ? transport.open!(address, this.context()) : openFile(address));
    if (follow && !transport && source.readAt) {
      await source.close();
      source = (await import("../io/follow.ts")).followFile(address, this.context().reading);
    }
    if (source.live) return (await import("./live.ts")).untilInterrupted(source, this.lifetime);
    this.lifetime.own(() => source.close());
    if (!transport && this.call.writing.output !== undefined) this.#replaceableInputs.add(source);
    if (!transport && source.size !== undefined) this.openedFiles.add(address);
    return source;
  }

  async create(address: string, inPlace: boolean | "if new" = false): Promise<ByteSink> {
    if (address === "-" || this.streams.standIn) return this.streams.output;
    const transport = await this.registry.transport(address);
    if (transport && !transport.create) throw new UsageError(`${quoted(address)} can be read but not written`);
    const sink = await (transport ? transport.create!(address, this.context()) : createFile(address, { inPlace }));
    this.lifetime.defer(() => sink.abort());
    return sink;
  }

  /** Closes the files that `-o` may be about to replace: on some of its file systems, Windows cannot replace an open one. */
  async closeReplaceable(): Promise<void> {
    for (const source of this.#replaceableInputs) await source.close();
  }
}
