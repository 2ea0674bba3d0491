/** Makes a plan fragment ready to run, in a Worker. Each operator is loaded only if the fragment has it. */

import { BatchStream } from "../../io/batch-stream.ts";
import { byteRange, type ByteSource, bytesSource } from "../../io/bytes.ts";
import { openFile } from "../../io/files.ts";
import type { ReadOptions } from "../../io/options.ts";
import { failSpeculation, type MorselWork, type SplittableScan } from "../../io/splittable.ts";
import type { PlanFragment, Scan, Sink } from "../../plan/fragment.ts";
import type { Schema } from "../../vector/schema.ts";
import { applyStep } from "../steps.ts";

/** Reads a file in a format that a plugin has. */
export type ReadFormat = (name: string, source: ByteSource, options: ReadOptions) => Promise<BatchStream>;

/** A stream whose morsels are those of the fragment. It is not itself to be read. */
export async function bindFragment({ file, scan, steps }: PlanFragment, readFormat?: ReadFormat): Promise<BatchStream> {
  let stream = scan.format === "plugin"
    ? await readFormat!(scan.name, await openFile(file!), { ...scan.options, warn: failSpeculation })
    : await bindScan(scan);
  for (const step of steps) {
    if (step.kind !== "probe") {
      stream = await applyStep(stream, step, failSpeculation);
      continue;
    }
    const { schema, hints: { splittable } } = await bindFragment(step.other);
    const join = new (await import("../join/hash-join.ts")).HashJoin(stream.schema, schema, step.options);
    for await (const batch of await readWhole(splittable!, step.other.file!)) join.hold(batch);
    stream = stream.transform((input) => input.derive(join.schema, join.probeAll(input)), step);
  }
  return stream;
}

async function bindScan(scan: Exclude<Scan, { format: "plugin" }>): Promise<BatchStream> {
  const options = { ...scan.options, warn: failSpeculation };
  if (scan.format === "binary") {
    return (await import("../../formats/binary/reader.ts")).readBinary(bytesSource(""), options);
  }
  const splittable = scan.format === "csv"
    ? (await import("../../formats/csv/split.ts")).splittableCsv(scan.layout, options)
    : (await import("../../formats/json/split.ts")).splittableJson(scan.layout, options);
  return new BatchStream(scan.layout.schema, [], { splittable });
}

export async function bindSink(schema: Schema, sink: Sink): Promise<MorselWork<unknown>> {
  switch (sink.kind) {
    case "count":
      return (records) => records.count();
    case "aggregate":
      return (await import("../aggregate/gather.ts")).aggregatingWork(schema, sink);
    case "sort":
      return (await import("../sort/gather.ts")).sortingWork(schema, sink);
    case "write": {
      const { WRITERS, writingWork } = await import("../write.ts");
      return writingWork(WRITERS[sink.writer], sink.options);
    }
  }
}

async function readWhole(scan: SplittableScan, path: string): Promise<BatchStream> {
  const byte = scan.firstByte;
  return scan.read(byteRange(await openFile(path), byte), { byte, lines: 0, records: 0 }, true).records;
}
