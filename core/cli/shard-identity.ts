import { encodeBase64 } from "../base/base64.ts";
import { CellsBuilder } from "../base/cells.ts";
import { UsageError } from "../base/errors.ts";
import { CUT_WHOLE } from "../exec/aggregate/partial.ts";
import { byteRange, fill } from "../io/bytes.ts";
import { openFile } from "../io/files.ts";
import type { Call, Stage } from "./call.ts";

/** A shard reads only its own part of a large file, so the file is known by its size and by samples from end to end. */
const SAMPLES = 64, SAMPLE_BYTES = 4096;
const PARQUET_SIGNATURE = "PAR1";
/** Reading options that differ between shards, or that change no record. */
const INCIDENTAL = /^(shard|threads|rejects|max[A-Z].*)$/;

/**
 * A hash of the input, and of what is done to it before `last`, that is the same on every machine. Throws if a step
 * before `last` would give other records on a shard than on the whole.
 */
export async function identifyShards(call: Call, last: Stage, warn: (message: string) => void): Promise<string> {
  const before = call.stages.slice(0, call.stages.indexOf(last)), facts = new CellsBuilder();
  for (const { name, command, options, operands } of call.reading.shard!.endsWith("/1") ? [] : before) {
    const need = command.wholeInput?.({ options, operands } as never);
    const hint = `Run ${name} on the whole input first, and shard its result`;
    if (need === "picks") {
      throw new UsageError(`${name} needs the whole input, so its shards cannot be merged`, { hint });
    }
    if (need) warn(`${name} sees only this shard, so merge may not give what one run would. ${hint}`);
  }
  const reading = Object.entries(call.reading).filter(([key]) => !INCIDENTAL.test(key)).sort();
  // The arguments of a command that has files of its own may be paths, which differ between machines.
  const steps = before.map(({ name, command, options, operands }) =>
    command.needs ? name : [name, Object.entries(options).sort(), operands]
  );
  facts.pushText(
    JSON.stringify(
      [reading, call.reading.rejects !== undefined, steps],
      (_, value) => typeof value === "bigint" ? `${value}` : value,
    ),
  );
  const { files } = call.stages[0];
  let isCutWhole = files.length > 1;
  for (const path of files) isCutWhole = await addSamples(path, facts) === PARQUET_SIGNATURE || isCutWhole;
  const hash = await crypto.subtle.digest("SHA-256", facts.finish().bytes as BufferSource);
  return `${isCutWhole ? CUT_WHOLE : ""}${encodeBase64(new Uint8Array(hash))}`;
}

/** Gives the file's first four bytes. */
async function addSamples(path: string, facts: CellsBuilder): Promise<string | undefined> {
  // What is no file is known only by its columns.
  const file = await openFile(path).catch(() => undefined), sample = new Uint8Array(SAMPLE_BYTES);
  try {
    if (!file?.readAt) return;
    facts.pushText(`${file.size}`);
    const span = Math.max(0, file.size! - SAMPLE_BYTES);
    for (let index = 0; index < SAMPLES; index++) {
      facts.pushBytes(sample, 0, await fill(byteRange(file, Math.floor(span * index / (SAMPLES - 1))), sample));
    }
    return String.fromCharCode(...sample.subarray(0, await fill(byteRange(file, 0, 4), sample)));
  } finally {
    await file?.close();
  }
}
