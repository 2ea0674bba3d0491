import { type Batch, type ByteSource, bytesSource, type Context, InputError, limitsOf, textSchema } from "tk";
import { createLineFormat, readAll, readChunks, textSource } from "tk/internal";

type Opener = Pick<Context, "open" | "reading"> & { readonly options: { readonly encoding?: string } };

/** Lines are not split here, so their delimiter is one that text does not hold. */
const UNIT_SEPARATOR = "\x1f";
const LINE = textSchema(["line"]);
/** A declaration that can be read as ASCII is wrong to say UTF-16, and one that says UTF-8 often is. */
const DECLARED_ENCODING = /^<\?xml\s[^>]*encoding\s*=\s*["'](?!utf|ucs|us-ascii)([\w.-]+)/i;
const DECLARATION_BYTES = 200;

/** Standard input as UTF-8, however it was saved. */
export async function openText({ open, reading, options }: Opener): Promise<ByteSource> {
  return textSource(await open("-"), { warn: reading.warn, encoding: options.encoding });
}

/** All the text at an address, and what messages call it. A document counts as one record. */
export async function readText(context: Opener, address: string): Promise<{ text: string; source: string }> {
  const source = await context.open(address), { maxRecordBytes } = limitsOf(context.reading);
  async function* withinLimit(): AsyncGenerator<Uint8Array, void> {
    let byteLength = 0;
    for await (const chunk of readChunks(source)) {
      byteLength += chunk.length;
      if (byteLength > maxRecordBytes) throw tooLong(source.name, `${maxRecordBytes} bytes`);
      yield chunk;
    }
  }
  const bytes = await readAll(bytesSource(withinLimit()));
  const declared = DECLARED_ENCODING.exec(String.fromCharCode(...bytes.subarray(0, DECLARATION_BYTES)))?.[1];
  const options = { warn: context.reading.warn, encoding: context.options.encoding ?? declared };
  const decoded = await readAll(await textSource(bytesSource(bytes, source.name), options));
  return { text: new TextDecoder().decode(decoded), source: source.name };
}

export function tooLong(source: string, limit: string): InputError {
  const details = { at: { source }, hint: "Raise the limit with --max-record-bytes" };
  return new InputError(`This document has more than ${limit}`, details);
}

/** The lines of standard input that are not empty, as they arrive, in batches of one column. */
export async function* readLines(context: Opener): AsyncGenerator<Batch, void> {
  const lines = await createLineFormat(UNIT_SEPARATOR), { maxRecordBytes } = context.reading;
  for await (const batch of await lines.read(await openText(context), { maxRecordBytes })) {
    yield batch.reshape(LINE, [lines.join(batch)]);
  }
}
