import type { TransportContext } from "../api/plugin.ts";
import { quoted, UsageError } from "../base/errors.ts";
import { openArchive } from "../io/archive.ts";
import type { ByteSink, ByteSource } from "../io/bytes.ts";
import { openFile } from "../io/files.ts";
import type { ReadOptions } from "../io/options.ts";
import { fileIdentity } from "../io/paths.ts";
import type { Call } from "./call.ts";
import { FileAccess, type NamedFile, type Write } from "./file-access.ts";
import type { Lifetime } from "./lifetime.ts";
import type { Registry } from "./registry.ts";
import type { StandardStreams } from "./run.ts";

/** Opens and creates the addresses of one run, each by its transport or as a file, and has them closed at its end. */
export class Addresses {
  /** The regular files that have been opened. */
  readonly openedFiles: Set<string> = new Set();
  readonly access: FileAccess = new FileAccess();
  readonly #openSources = new Set<ByteSource>();
  /** The sinks, written in full, that will replace an input. */
  readonly #lastSinks: ByteSink[] = [];
  #standardOutput?: ByteSink;

  /** `declaredReads` are the paths that the commands said they would read. */
  constructor(
    private readonly call: Call,
    private readonly registry: Registry,
    private readonly streams: StandardStreams,
    private readonly lifetime: Lifetime,
    private readonly context: () => TransportContext,
    declaredReads: readonly string[],
  ) {
    const { files } = call.stages[0], inputs = files.length > 0 ? files : ["-"];
    for (const address of [...inputs, ...declaredReads]) {
      const file = this.#fileToRead(address);
      if (file) this.access.expect(file, inputs.includes(address), files.length > 1);
    }
    const { output = "-" } = call.writing, { outputFile } = streams;
    if (output !== "-" || !outputFile) return;
    this.#standardOutput = this.#claimStandardOutput("standard output");
    if (outputFile.isEmpty && this.access.isRead(outputFile.identity)) {
      throw new UsageError("Standard output is one of the input files, which is now empty", {
        hint: "A shell's > empties a file before tk starts. Use -o, which replaces it only at the end",
      });
    }
  }

  async open(address: string, follow: boolean): Promise<ByteSource> {
    if (this.streams.proxyInput && address === (this.call.stages[0].files[0] ?? "-")) return this.streams.proxyInput;
    if (address === "-") return this.#tracked(this.streams.input(), address);
    const transport = await this.registry.transport(address);
    if (transport && !transport.open) throw new UsageError(`${quoted(address)} can be written but not read`);
    let source = await (transport ? transport.open!(address, this.context()) : openFile(address));
    if (!transport) source = this.#tracked(source, address);
    if (follow && !transport && source.readAt) {
      this.readPartly(address, "what is added to it meanwhile");
      await source.close();
      source = this.#tracked((await import("./follow.ts")).followFile(address, this.context().reading), address);
    }
    if (source.live) return (await import("./live.ts")).untilInterrupted(source, this.lifetime);
    if (transport) this.lifetime.own(() => source.close());
    else if (source.size !== undefined) this.openedFiles.add(address);
    return source;
  }

  /** If a source is a zip of files, the member to read in its place, with the name that tells its format. */
  async unpack(
    unread: ByteSource,
    address: string,
    reading: ReadOptions,
  ): Promise<{ source: ByteSource; name: string }> {
    // Any other format may be a kind of zip, or start like one by chance.
    const format = reading.from ?? (reading.binary === undefined ? this.registry.formatOf(address) ?? "csv" : "binary");
    if (reading.member === undefined && !/^([ct]sv|jsonl?)$/.test(format)) return { source: unread, name: address };
    const { source, archive } = await openArchive(unread);
    if (!archive) return { source, name: address };
    const member = await archive.open(reading.member);
    if (archive.members.length > 1) this.readPartly(address, "its other members");
    return member;
  }

  /** Says that the file at an open address holds `unread` besides its records. */
  readPartly(address: string, unread: string): void {
    const file = this.#fileToRead(address);
    if (file) this.access.readPartly(file.identity, unread);
  }

  async create(address: string, by: Write["by"], inPlace: boolean | "if new" = false): Promise<ByteSink> {
    if (this.streams.proxyInput) return this.streams.output;
    if (address === "-") return this.#standardOutput ??= this.#claimStandardOutput(by);
    const transport = await this.registry.transport(address);
    if (!transport) return await this.#createFile(address, by, inPlace);
    if (!transport.create) throw new UsageError(`${quoted(address)} can be read but not written`);
    const sink = await transport.create(address, this.context());
    this.lifetime.defer(() => sink.abort());
    return sink;
  }

  /** Puts the outputs in place. One that replaces an input goes last, so that no failure before it loses a row. */
  async commit(output?: ByteSink): Promise<void> {
    // On some of its file systems, Windows cannot replace a file that is open.
    if (this.access.replacesWhatItRead) { for (const source of this.#openSources) await source.close(); }
    await output?.close();
    for (const sink of this.#lastSinks) await sink.close();
  }

  async #createFile(path: string, by: Write["by"], inPlaceWanted: boolean | "if new"): Promise<ByteSink> {
    const { createFile, statIfThere, writesDirectly } = await import("../io/output-file.ts");
    const identity = fileIdentity(path), { access } = this;
    const inPlace = inPlaceWanted === "if new" ? identity !== undefined && !statIfThere(path) : inPlaceWanted;
    const isDirect = writesDirectly(path, inPlace);
    const release = identity === undefined ? undefined : access.write({ identity, name: path }, { by, isDirect });
    const sink = await createFile(path, {
      inPlace,
      mustSync: () => access.replacesWhatItRead,
      createUnnamed: this.streams.createUnnamed,
      warn: this.context().warn,
    });
    if (sink.leavesNothing) this.lifetime.own(() => sink.abort());
    else this.lifetime.defer(() => sink.abort());
    const goesLast = identity !== undefined && !isDirect && access.isInput(identity);
    return {
      write: (chunk) => sink.write(chunk),
      close: async () => {
        if (goesLast) return void this.#lastSinks.push(sink);
        await sink.close();
        release?.();
      },
      abort: () => (release?.(), sink.abort()),
    };
  }

  /** Appending to an input is harmless once that has been read, so the decision waits for the first bytes. */
  #claimStandardOutput(by: Write["by"]): ByteSink {
    const { output, outputFile } = this.streams;
    if (!outputFile) return output;
    const { identity } = outputFile;
    this.access.write({ identity, name: "stdout" }, {
      by: by === "--rejects" ? by : "standard output",
      isDirect: false,
    });
    let hasWritten = false;
    const write: ByteSink["write"] = (chunk) => {
      if (!hasWritten) this.access.writeDirectly(identity);
      hasWritten = true;
      return output.write(chunk);
    };
    return { ...output, write };
  }

  #fileToRead(address: string): NamedFile | undefined {
    const identity = address === "-" ? this.streams.inputIdentity : fileIdentity(address);
    return identity === undefined ? undefined : { identity, name: address === "-" ? "stdin" : address };
  }

  #tracked(source: ByteSource, address: string): ByteSource {
    const file = this.#fileToRead(address), { close } = source;
    let release: (() => void) | undefined;
    if (!file && address === "-") return source;
    source.close = () => {
      if (this.#openSources.delete(source)) release?.();
      return close.call(source);
    };
    this.#openSources.add(source);
    this.lifetime.own(() => source.close());
    if (file) release = this.access.read(file);
    return source;
  }
}
