import type { RecordStream } from "../api/record-stream.ts";
import { quoted, UsageError } from "../base/errors.ts";
import type { OpenedInput } from "../exec/stack.ts";
import { byteRange, type ByteSource, fill } from "../io/bytes.ts";
import type { SplittableScan } from "../io/splittable.ts";
import type { Batch } from "../vector/batch.ts";

/** How much is looked at, before each edge, to find a record's end. */
const EVIDENCE_BYTES = 256 * 1024;

interface Shard {
  /** From 1. */
  readonly number: number;
  readonly of: number;
}

/**
 * What a shard reads of one of several files: all, none, or a shard of it. Files are dealt out whole and in order, unless
 * there are fewer of them than shards.
 */
function shareOfFile({ number, of }: Shard, file: number, fileCount: number): Shard | undefined {
  if (fileCount >= of) return Math.floor(file * of / fileCount) + 1 === number ? { number: 1, of: 1 } : undefined;
  const [before, last] = [file, file + 1].map((edge) => Math.floor(edge * of / fileCount));
  return number > before && number <= last ? { number: number - before, of: last - before } : undefined;
}

function parseShard(text: string): Shard {
  const [number, of] = /^(\d{1,6})\/(\d{1,6})$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (number >= 1 && number <= of) return { number, of };
  throw new UsageError(`--shard takes K/N with K from 1 to N, not ${quoted(text)}`);
}

/**
 * One of N runs of records that together are the whole input, in order. With `mayGuess`, a large file is cut by bytes,
 * and a shard reads only its own, as it does of a file in row groups. Any other is counted first and cut by records.
 */
export async function openShard(
  text: string,
  place: { file: number; fileCount: number },
  open: () => Promise<OpenedInput<RecordStream>>,
  mayGuess: boolean,
): Promise<RecordStream> {
  const shard = shareOfFile(parseShard(text), place.file, place.fileCount),
    { records, source, canReopen } = await open();
  if (!canReopen) throw new UsageError("--shard needs a file, since a stream has no known length");
  // Another shard's file still adds its columns.
  if (!shard) return records.derive(records.schema, []);
  if (shard.of === 1) return records;
  const { splittable } = records.hints, groupCount = (splittable?.edges?.length ?? 0) - 1;
  if (groupCount >= shard.of) {
    const [byte, to] = [shard.number - 1, shard.number].map((edge) =>
      splittable!.edges![Math.floor(groupCount * edge / shard.of)]
    );
    const start = { byte, lines: 0, records: 0, reaches: (edge: number) => edge < to };
    return records.derive(records.schema, splittable!.read(source!, start, false).records);
  }
  const edges = mayGuess && splittable && !splittable.edges && source?.readAt
    ? await guessEdges(source, splittable, shard.of)
    : undefined;
  if (edges) return recordsBetween(records, source!, shard, edges[shard.number - 1], edges[shard.number]);
  const count = await records.count(), edge = (number: number): number => Math.floor(count * number / shard.of);
  const again = (await open()).records;
  return again.derive(
    again.schema,
    recordRange(again, edge(shard.number - 1), shard.number === shard.of ? Infinity : edge(shard.number)),
  );
}

/** Every shard finds all the edges, so that all agree on whether the file can be cut this way. */
async function guessEdges(
  source: ByteSource,
  splittable: SplittableScan,
  count: number,
): Promise<number[] | undefined> {
  const shardBytes = Math.floor((source.size! - splittable.firstByte) / count);
  if (shardBytes < 4 * EVIDENCE_BYTES) return undefined;
  const edges = [splittable.firstByte], evidence = new Uint8Array(EVIDENCE_BYTES);
  for (let number = 1; number < count; number++) {
    const from = splittable.firstByte + number * shardBytes - EVIDENCE_BYTES;
    await fill(byteRange(source, from), evidence);
    const cut = splittable.cut(evidence, from);
    if (cut === 0) return undefined;
    edges.push(from + cut);
  }
  return [...edges, source.size!];
}

/** Were an edge inside a quoted cell, the shard before it would end in an unclosed quote, and fail. */
function recordsBetween(whole: RecordStream, source: ByteSource, shard: Shard, from: number, to: number): RecordStream {
  const splittable = whole.hints.splittable!;
  // Knowing the lines above would take reading them.
  const countsAnew = shard.number > 1 && splittable.firstLine !== undefined;
  const name = countsAnew ? `${source.name}, counting from byte ${from}` : source.name;
  const start = { byte: from, lines: countsAnew ? 1 - splittable.firstLine! : 0, records: 0 };
  const { records } = splittable.read({ ...byteRange(source, from, to), name }, start, false);
  return whole.derive(records.schema, records);
}

async function* recordRange(records: RecordStream, from: number, to: number): AsyncGenerator<Batch, void> {
  let passed = 0;
  for await (const batch of records) {
    yield batch.slice(Math.max(0, from - passed), to - passed);
    if ((passed += batch.length) >= to) return;
  }
}
