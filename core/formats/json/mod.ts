// The code behind these is loaded only by a run that uses JSON.
import type { BatchStream } from "../../io/batch-stream.ts";
import type { ByteSource } from "../../io/bytes.ts";
import type { ReadOptions, WriteOptions } from "../../io/options.ts";
import type { JsonBuilder } from "./document.ts";

export type { JsonBuilder };

/** Reads JSON Lines or, with `asArray`, JSON. Nested keys become columns such as `pos.x`. */
export async function readJson(
  source: ByteSource,
  options?: ReadOptions & { asArray?: boolean },
): Promise<BatchStream> {
  return (await import("./reader.ts")).readJson(source, options);
}

/** Writes one object a line: as JSON Lines, or with `asArray` as the items of one JSON array. */
export async function* writeJson(
  records: BatchStream,
  options?: WriteOptions & { asArray?: boolean },
): AsyncGenerator<Uint8Array | string, void> {
  yield* (await import("./writer.ts")).writeJson(records, options);
}

/** A parser of whole documents into a tree of the caller's making, with the spelling of numbers kept. */
export async function createJsonParser(): Promise<<Node>(text: string, builder: JsonBuilder<Node>) => Node> {
  return (await import("./document.ts")).parseJson;
}
