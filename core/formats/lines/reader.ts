import { type Cells, grown } from "../../base/cells.ts";
import { InputError } from "../../base/errors.ts";
import { limitsOf } from "../../base/limits.ts";
import { BatchStream } from "../../io/batch-stream.ts";
import type { ByteSource } from "../../io/bytes.ts";
import type { ReadOptions } from "../../io/options.ts";
import { READ_BYTES, ReadBuffer } from "../../io/read-buffer.ts";
import type { Morsel, SplittableScan } from "../../io/splittable.ts";
import type { Batch } from "../../vector/batch.ts";
import { positionalNames, type Schema, textSchema } from "../../vector/schema.ts";
import { ScannedLines } from "./scanned-lines.ts";
import { batchOfLines, SplitLines } from "./split-lines.ts";

const LF = 10, CR = 13;

/** Reads a record from each line that is not empty. It resolves once the first has arrived, which sets the width. */
export async function readLines(source: ByteSource, delimiter: number, options: ReadOptions): Promise<BatchStream> {
  const { first, records } = await readStretch(source, delimiter, options, 0).records.peek();
  const schema = first?.schema ?? schemaOf(options.fields?.split(",").length ?? 1, options);
  const splittable: SplittableScan = {
    firstByte: 0,
    firstLine: 1,
    cut: (bytes) => bytes.lastIndexOf(LF) + 1,
    read: (part, { lines }) => readStretch(part, delimiter, options, lines, schema),
  };
  const writing = { noOutHeader: options.fields === undefined };
  return new BatchStream(schema, records, {
    writing,
    splittable,
    scheduler: source.scheduler,
    close: () => records.close(),
  });
}

function schemaOf(width: number, { fields }: ReadOptions): Schema {
  const names = fields?.split(",") ?? [];
  return textSchema(positionalNames(width).map((name, at) => names[at] || name));
}

/** Without a `schema`, only the batches have one: that of the first line. */
function readStretch(
  source: ByteSource,
  delimiter: number,
  options: ReadOptions,
  linesAbove: number,
  schema?: Schema,
): Morsel {
  const { maxRecordBytes, maxColumns } = limitsOf(options);
  const buffer = new ReadBuffer();
  const fill = (): Promise<boolean> => buffer.fill((into) => source.read(into));
  let line = linesAbove + 1;

  function refuse(what: string, flag: string, lineNumber: number): InputError {
    const details = { at: { source: source.name, line: lineNumber }, hint: `Raise the limit with ${flag}` };
    return new InputError(`This line has more than ${what}`, details);
  }
  const tooLong = (lineNumber: number) => refuse(`${maxRecordBytes} bytes`, "--max-record-bytes", lineNumber);

  function schemaOfFirst({ bytes, starts, ends }: Cells, linesBefore: ArrayLike<number>): Schema {
    const width = bytes.subarray(starts[0], ends[0]).reduce((cells, byte) => cells + Number(byte === delimiter), 1);
    if (width > maxColumns) throw refuse(`${maxColumns} columns`, "--max-columns", line + linesBefore[0]);
    return schemaOf(width, options);
  }

  function* batchOf(lines: Cells, linesBefore: ArrayLike<number>, even?: ScannedLines): Generator<Batch, void> {
    const { starts, ends } = lines, firstLine = line;
    if (starts.length === 0) return;
    schema ??= schemaOfFirst(lines, linesBefore);
    const origin = { locate: (row: number) => ({ source: source.name, line: firstLine + linesBefore[row] }) };
    const block = even ?? new SplitLines(lines, delimiter, schema.length);
    const batch = batchOfLines(block, schema, { origin, leases: [buffer.lease] });
    const long = maxRecordBytes < READ_BYTES ? ends.findIndex((end, row) => end - starts[row] > maxRecordBytes) : -1;
    yield long < 0 ? batch : batch.slice(0, long);
    if (long >= 0) throw tooLong(line + linesBefore[long]);
  }

  /** A line that fills the buffer is gathered outside it. */
  async function* longLine(): AsyncGenerator<Batch, void> {
    let bytes = new Uint8Array(2 * READ_BYTES), length = 0, lineFeed: number;
    do {
      lineFeed = buffer.bytes.indexOf(LF);
      const piece = buffer.bytes.subarray(0, lineFeed < 0 ? undefined : lineFeed);
      if (length + piece.length > maxRecordBytes) throw tooLong(line);
      if (length + piece.length > bytes.length) bytes = grown(bytes, length + piece.length);
      bytes.set(piece, length);
      length += piece.length;
      buffer.discard(lineFeed < 0 ? piece.length : lineFeed + 1);
    } while (lineFeed < 0 && await fill());
    const ends = Int32Array.of(length - Number(bytes[length - 1] === CR));
    yield* batchOf({ bytes, starts: Int32Array.of(0), ends }, [0]);
    line++;
  }

  async function* batches(): AsyncGenerator<Batch, void> {
    for (let ended = false; !ended;) {
      ended = !await fill();
      if (ended && buffer.length > 0) buffer.append(Uint8Array.of(LF));
      while (true) {
        const scanned = new ScannedLines(buffer, delimiter, schema?.length ?? 0);
        if (!schema && scanned.count > 0) {
          schema = schemaOfFirst(scanned.lines, scanned.linesBefore);
          continue;
        }
        yield* batchOf(scanned.lines, scanned.linesBefore, scanned.isEven ? scanned : undefined);
        line += scanned.lineCount;
        buffer.discard(scanned.consumedBytes);
        if (buffer.length < READ_BYTES) break;
        yield* longLine();
      }
    }
  }

  async function close(): Promise<void> {
    buffer.close();
    await source.close();
  }

  const progress = () => ({ lines: line - linesAbove - 1, records: 0 });
  return { records: new BatchStream(schema ?? [], batches(), { close }), progress };
}
