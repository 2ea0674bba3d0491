import { type Batch, type ByteSource, type Context, createLineFormat, InputError, limitsOf, readChunks } from "tk";
import { textSchema } from "tk";

type Opener = Pick<Context, "open" | "reading">;

/** Lines are not split here, so their delimiter is one that text does not hold. */
const UNIT_SEPARATOR = "\x1f";
const LINE = textSchema(["line"]);

function openText(context: Opener, address: string): Promise<ByteSource> {
  return context.open(address);
}

/** All the text at an address, and what messages call it. A document counts as one record. */
export async function readText(context: Opener, address: string): Promise<{ text: string; source: string }> {
  const source = await openText(context, address), { maxRecordBytes } = limitsOf(context.reading);
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let text = "", byteLength = 0;
  for await (const chunk of readChunks(source)) {
    byteLength += chunk.length;
    if (byteLength > maxRecordBytes) throw tooLong(source.name, `${maxRecordBytes} bytes`);
    text += decoder.decode(chunk, { stream: true });
  }
  return { text: text + decoder.decode(), source: source.name };
}

export function tooLong(source: string, limit: string): InputError {
  const details = { at: { source }, hint: "Raise the limit with --max-record-bytes" };
  return new InputError(`This document has more than ${limit}`, details);
}

/** The lines of standard input that are not empty, as they arrive, in batches of one column. */
export async function* readLines(context: Opener): AsyncGenerator<Batch, void> {
  const lines = await createLineFormat(UNIT_SEPARATOR), { maxRecordBytes } = context.reading;
  for await (const batch of await lines.read(await openText(context, "-"), { maxRecordBytes })) {
    yield batch.reshape(LINE, [lines.join(batch)]);
  }
}
