import { InputError } from "../errors.ts";
import type { ByteSource } from "../io/bytes.ts";
import { Rehearsal } from "../io/rehearsal.ts";
import { limitsOf } from "../limits.ts";
import type { Batch } from "../record/batch.ts";
import { type Schema, textSchema } from "../record/schema.ts";
import { RecordStream } from "../record/stream.ts";
import { Keys, LimitError } from "./keys.ts";
import { type JsonReadOptions, JsonRecords } from "./records.ts";

/**
 * Reads JSON Lines or, with `asArray`, JSON. The columns come from a first pass: over all of a file, or over as much of a
 * pipe as arrives without delay. With `fields` there is none.
 */
export async function readJson(input: ByteSource, options: JsonReadOptions = {}): Promise<RecordStream> {
  const keys = new Keys(limitsOf(options), options.fields?.split(","), options.wholeKeys);
  try {
    const { schema, source } = keys.picked
      ? { schema: textSchema(keys.picked), source: input }
      : await survey(input, keys, options);
    const close = async (): Promise<void> => void await Promise.all([source.close(), input.close()]);
    return new RecordStream(schema, batches(source, keys, schema, options), { close });
  } catch (error) {
    await input.close();
    throw error;
  }
}

async function* batches(
  source: ByteSource,
  keys: Keys,
  schema: Schema,
  options: JsonReadOptions,
): AsyncIterable<Batch> {
  const records = new JsonRecords(source, keys, schema, options);
  yield* records.batches();
  if (records.skipped > 0 && !options.reject) options.warn?.(`Bad lines skipped: ${records.skipped}`);
}

async function survey(
  input: ByteSource,
  keys: Keys,
  options: JsonReadOptions,
): Promise<{ schema: Schema; source: ByteSource }> {
  const rehearsal = new Rehearsal(input, () => keys.leaves.length > 0);
  const quietly = { ...options, warn: undefined, reject: undefined };
  try {
    const records = new JsonRecords(rehearsal.first, keys, [], quietly);
    for await (const _ of records.batches());
  } catch (error) {
    // The second pass meets the same fault, once it has given the records before it.
    if (!(error instanceof InputError) || error instanceof LimitError || keys.leaves.length === 0) throw error;
  } finally {
    await rehearsal.first.close();
  }
  return { schema: keys.settle(!rehearsal.wasCut), source: rehearsal.second };
}
