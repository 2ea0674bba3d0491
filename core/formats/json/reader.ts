import { InputError } from "../../base/errors.ts";
import { limitsOf } from "../../base/limits.ts";
import { BatchStream } from "../../io/batch-stream.ts";
import { type ByteSource, fromStart } from "../../io/bytes.ts";
import { textSource } from "../../io/decode.ts";
import { ReplayBuffer } from "../../io/replay-buffer.ts";
import { type Schema, textSchema } from "../../vector/schema.ts";
import { Keys, LimitError } from "./keys.ts";
import { type JsonReadOptions, JsonRecords } from "./records.ts";

/**
 * Reads JSON Lines or, with `asArray`, JSON. The columns come from a first pass: over all of a file, or over as much of a
 * pipe as arrives without delay. With `fields` there is none.
 */
export async function readJson(input: ByteSource, options: JsonReadOptions = {}): Promise<BatchStream> {
  const keys = new Keys(limitsOf(options), options.fields?.split(","), options.wholeKeys);
  try {
    const { schema, text } = await findColumns(input, keys, options);
    const close = async (): Promise<void> => void await Promise.all([text.close(), input.close()]);
    return new BatchStream(schema, new JsonRecords(text, keys, schema, options).batches(), { close, isJson: true });
  } catch (error) {
    await input.close();
    throw error;
  }
}

/** Gives the columns, and the text from its start. */
async function findColumns(
  input: ByteSource,
  keys: Keys,
  options: JsonReadOptions,
): Promise<{ schema: Schema; text: ByteSource }> {
  if (keys.picked) return { schema: textSchema(keys.picked), text: await textSource(input, options) };
  const quietly = { ...options, warn: undefined, reject: undefined }, file = fromStart(input);
  if (file) {
    await survey(await textSource(file, quietly), keys, quietly);
    return { schema: keys.settle(true), text: await textSource(fromStart(input)!, options) };
  }
  const rehearsal = new ReplayBuffer(await textSource(input, options), () => keys.leaves.length > 0);
  await survey(rehearsal.first, keys, quietly);
  return { schema: keys.settle(!rehearsal.wasCut), text: rehearsal.second };
}

async function survey(text: ByteSource, keys: Keys, options: JsonReadOptions): Promise<void> {
  try {
    for await (const _ of new JsonRecords(text, keys, [], options).batches());
  } catch (error) {
    // The second pass meets the same fault, once it has given the records before it.
    if (!(error instanceof InputError) || error instanceof LimitError || keys.leaves.length === 0) throw error;
  } finally {
    await text.close();
  }
}
