import type { Context, Output } from "../api/command.ts";
import type { Format } from "../api/plugin.ts";
import { RecordStream } from "../api/record-stream.ts";
import { flagName, type Location, UsageError } from "../base/errors.ts";
import { applyStep } from "../exec/steps.ts";
import type { BatchStream } from "../io/batch-stream.ts";
import { asBytes, type ByteSink, type Chunks } from "../io/bytes.ts";
import { compress, compressionOf } from "../io/compression.ts";
import type { WriteOptions } from "../io/options.ts";
import { ClosedPipe } from "../io/sinks.ts";
import type { Addresses } from "./addresses.ts";
import type { Call } from "./call.ts";
import type { Lifetime } from "./lifetime.ts";
import type { Registry } from "./registry.ts";
import { type Screen, writingOn } from "./screen.ts";

/** The writing options, and what `--in-place` adds to them. */
export type Writing = Context["writing"] & {
  /** Takes the place of the format's own. */
  readonly writeAs?: Format["write"];
  /** The decimal mark for computed numbers alone. */
  readonly resultDecimal?: ",";
};

/** These formats do not print times, or see to their zone themselves. */
const STORING_TIMES = ["binary", "parquet", "arrow", "arrows", "json", "jsonl", "xlsx"];
/** The formats that settle for themselves what each option would. */
const NOT_TAKING = {
  outDecimal: STORING_TIMES,
  outEncoding: ["binary", "parquet", "arrow", "arrows", "xlsx", "xml", "html"],
};

/** Turns the records of one run into bytes, and writes its output. */
export class OutputWriter {
  #hasLostMarks = false;

  constructor(
    private readonly call: Call,
    private readonly registry: Registry,
    private readonly addresses: Addresses,
    private readonly lifetime: Lifetime,
    private readonly warn: (message: string, at?: Location) => void,
  ) {}

  async encode(records: RecordStream, given: Writing): Promise<Chunks> {
    const { registry, warn } = this, mark = given.outDecimal ?? given.resultDecimal;
    if (given.to !== "table" && !this.#hasLostMarks && !mark) {
      records = await applyStep(records, { kind: "watch marks" }, (message, at) => {
        this.#hasLostMarks = true;
        warn(message, at);
      });
    }
    const named = given.outBinary === undefined ? registry.formatOf(given.output ?? "") : "binary";
    const name = given.to ?? named ?? records.hints.writing?.to ?? "csv", format = await registry.format(name, "write");
    if (given.outCompression && format !== await registry.format("parquet")) {
      throw new UsageError("--out-compression is for Parquet", {
        hint: "For other formats, end the name of -o in .gz or .zst",
      });
    }
    refuseTextOptions(given, name, (key) => NOT_TAKING[key].includes(registry.formatOf(`.${name}`)!));
    const { zone, threads } = this.call.reading, options = { warn, zone, threads, ...records.hints.writing, ...given };
    if (zone && records.schema.some(({ type }) => type === "time") && !STORING_TIMES.includes(name)) {
      records = await applyStep(records, { kind: "print times", zone });
    }
    if (mark) {
      const mayPause = this.lifetime.hasLiveInput || !this.#readsFiles();
      const { withDecimalMark } = await import("../formats/decimal-mark.ts");
      records = withDecimalMark(records, { mark, resultsOnly: !given.outDecimal, mayPause });
    }
    const write = given.writeAs ?? format.write;
    if (given.outEncoding !== undefined) {
      const encoding = new (await import("../io/encode.ts")).OutputEncoding(given.outEncoding);
      return encoding.encode(await write.call(format, encoding.checked(records, !options.noOutHeader), options));
    }
    // Excel's byte-order mark would start every part.
    if (!format.appends || !records.hints.scheduler || options.excel) return await write.call(format, records, options);
    const writePart = (stream: BatchStream, given: WriteOptions) => format.write(RecordStream.of(stream), given);
    return (await import("../exec/write.ts")).writeInMorsels(records, writePart, options, format.writer);
  }

  /** Gives the sink, with all written and yet to be closed. */
  async write(output: Exclude<Output, void>, screen?: Screen): Promise<ByteSink> {
    const { call, registry, lifetime } = this, { to, outBinary, output: address = "-" } = call.writing;
    const foreign = /\.(xls|xlsb|ods|ya?ml|avro|orc|pdf|zip|bz2|xz)$/i.exec(address)?.[0];
    if (foreign && output instanceof RecordStream && !(to ?? outBinary ?? registry.formatOf(address))) {
      throw new UsageError(`tk does not write ${foreign} files`, {
        hint: "`tk help formats` lists those that it does; --to csv writes CSV under any name",
      });
    }
    const update = await registry.updaterOf(call.writing);
    if (update && output instanceof RecordStream) {
      refuseTextOptions(call.writing, to ?? registry.formatOf(address)!, () => true);
      const change = await update(output, address, {
        warn: this.warn,
        outTable: call.reading.table,
        ...call.writing,
      });
      lifetime.defer(() => change.abort());
      return { write() {}, ...change };
    }
    const writing = writingOn(screen, call.writing, output instanceof RecordStream ? output : undefined);
    const encoded = output instanceof RecordStream ? await this.encode(output, writing) : output;
    const chunks = typeof encoded === "string" || encoded instanceof Uint8Array ? [encoded] : encoded;
    let sink = await this.addresses.create(address, "-o", lifetime.hasLiveInput && "if new");
    if (sink.send || sink.awaitClients) sink = await (await import("./live.ts")).recordSink(sink, output, writing);
    const codec = call.compression ?? compressionOf(address);
    for await (const chunk of codec === "none" ? chunks : compress(chunks, codec)) {
      try {
        await sink.write(asBytes(chunk));
      } catch (error) {
        // A reader that leaves ends the output, and the run still has its exit status and other files to give.
        if (error instanceof ClosedPipe && !lifetime.interrupted) break;
        throw error;
      }
    }
    return sink;
  }

  #readsFiles(): boolean {
    const { files } = this.call.stages[0];
    return files.length > 0 && files.every((file) => this.addresses.openedFiles.has(file));
  }
}

function refuseTextOptions(given: Writing, format: string, isRefused: (key: keyof typeof NOT_TAKING) => boolean): void {
  for (const key of ["outDecimal", "outEncoding"] as const) {
    if (given[key] !== undefined && isRefused(key)) {
      throw new UsageError(`The ${format} format takes no --${flagName(key)}`);
    }
  }
}
