import { CellsBuilder } from "../../base/cells.ts";
import { InputError } from "../../base/errors.ts";
import { BatchStream } from "../../io/batch-stream.ts";
import { type ByteSource, fromStart } from "../../io/bytes.ts";
import { DecodedSource, textSource } from "../../io/decode.ts";
import { logOf } from "../../io/options.ts";
import { READ_BYTES } from "../../io/read-buffer.ts";
import { ReplayBuffer } from "../../io/replay-buffer.ts";
import { type Schema, textSchema } from "../../vector/schema.ts";
import { LEAST_SPARSE_COLUMNS } from "./columns.ts";
import { HiddenTable } from "./hidden-table.ts";
import { type Keys, LimitError } from "./keys.ts";
import { type JsonReadOptions, JsonRecords } from "./records.ts";
import { keysFor, splittableJson, withFormats } from "./split.ts";

/** A guess is made from so much text, and only where there is several times as much. */
const GUESSING_BYTES = 4 * READ_BYTES, LEAST_GUESSED_BYTES = 4 * GUESSING_BYTES;

/**
 * Reads JSON Lines or, with `asArray`, JSON. The columns come from a first pass: over all of a file, or over as much of a
 * pipe as arrives without delay. With `fields` there is none.
 */
export async function readJson(input: ByteSource, options: JsonReadOptions = {}): Promise<BatchStream> {
  try {
    const keys = keysFor(options),
      sample = new Sample(),
      { schema, text } = await findColumns(input, keys, options, sample);
    const table = withFormats({ keys, schema }, input, () => sample.bytes, options, logOf(options));
    const reader = new JsonRecords(sample.bytes.length > 0 ? text : sample.takenFrom(text), table, options);
    const close = async (): Promise<void> => void await Promise.all([reader.close(), text.close(), input.close()]);
    const isLines = !options.asArray && !options.records && !options.headerRows;
    const isSplittable = input.readAt && isLines && schema.length < LEAST_SPARSE_COLUMNS &&
      text instanceof DecodedSource && text.encoding.name === "utf-8";
    const source = { name: input.name, size: input.size };
    const splittable = isSplittable
      ? splittableJson(
        { source, schema, keys: keys.data(), firstByte: text.encoding.bomBytes, sample: sample.bytes },
        options,
        input.file,
      )
      : undefined;
    const hints = { close, isJson: true, hasFormats: true, splittable, scheduler: input.scheduler };
    return new BatchStream(schema, reader.batches(), hints);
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
  sample: Sample,
): Promise<{ schema: Schema; text: ByteSource }> {
  const quietly = { ...options, warn: undefined, reject: undefined }, file = fromStart(input);
  if (file) {
    const guesses = !keys.picked && options.onGuess !== undefined && (input.size ?? Infinity) >= LEAST_GUESSED_BYTES;
    if (guesses) options.onGuess!();
    const first = sample.takenFrom(await textSource(file, quietly));
    await survey(keys.picked || guesses ? firstOf(first, GUESSING_BYTES) : first, keys, options, () => !guesses);
    const schema = keys.picked ? textSchema(keys.picked) : keys.settle(guesses ? "guess" : "all");
    return { schema, text: await textSource(fromStart(input)!, options) };
  }
  if (keys.picked) return { schema: textSchema(keys.picked), text: await textSource(input, options) };
  const replay = new ReplayBuffer(await textSource(input, options), () => keys.leaves.length > 0);
  await survey(sample.takenFrom(replay.first), keys, options, () => !replay.wasCut);
  return { schema: keys.settle(replay.wasCut ? "first" : "all"), text: replay.second };
}

/** Finds the keys. Of all that may be wrong, it tells only of a table that is not laid out as records. */
async function survey(text: ByteSource, keys: Keys, options: JsonReadOptions, sawAll: () => boolean): Promise<void> {
  try {
    const table = { keys, schema: textSchema(keys.picked ?? []) }, hidden = new HiddenTable();
    const reader = new JsonRecords(text, table, { ...options, warn: undefined, reject: undefined });
    if (!keys.picked) reader.showValuesTo(hidden);
    for await (const _ of reader.batches());
    const isDocument = sawAll() && reader.isOneDocument && options.records === undefined &&
      !isCalledLines(text, options);
    const isListOfRecords = sawAll() && reader.isOneDocument && !keys.picked && keys.root.members?.get("1")?.members &&
      hidden.isList;
    const warning = isListOfRecords
      ? "This is one list of records, which JSON Lines reads as one record; --from json reads its items"
      : isDocument
      ? hidden.envelopeWarning(options.asArray === true)
      : options.headerRows || options.noHeader
      ? undefined
      : hidden.headerWarning();
    if (warning) options.warn?.(warning, { source: text.name });
  } catch (error) {
    // The second pass meets the same fault, once it has given the records before it.
    if (!(error instanceof InputError)) throw error;
    if (!keys.picked && (error instanceof LimitError || keys.leaves.length === 0)) throw error;
  } finally {
    await text.close();
  }
}

/** A file of JSON Lines may well have one record. On a pipe, the format is only a guess. */
function isCalledLines({ name }: ByteSource, { from }: JsonReadOptions): boolean {
  return from ? from === "jsonl" : /\.(jsonl|ndjson)(\.\w+)?$/i.test(name);
}

function firstOf(source: ByteSource, byteLength: number): ByteSource {
  async function read(into: Uint8Array): Promise<number> {
    const count = byteLength > 0 ? await source.read(into.subarray(0, byteLength)) : 0;
    byteLength -= count;
    return count;
  }
  return { ...source, read };
}

/** The start of a text, as it passes. */
class Sample {
  readonly #held = new CellsBuilder();

  get bytes(): Uint8Array {
    return this.#held.finish().bytes;
  }

  takenFrom(source: ByteSource): ByteSource {
    const read = async (into: Uint8Array): Promise<number> => {
      const count = await source.read(into), wanted = Math.min(count, READ_BYTES - this.#held.byteLength);
      if (wanted > 0) this.#held.pushBytes(into, 0, wanted);
      return count;
    };
    return { name: source.name, size: source.size, read, close: () => source.close() };
  }
}
