import { type Batch, type ByteSource, type Cells, type ReadOptions, RecordStream } from "tk";
import {
  type ColumnFormat,
  formatFinder,
  MorselLogs,
  plainOptions,
  type Pushdown,
  type SplittableScan,
  type ValueRange,
} from "tk/internal";
import { batchesOf, firstCellsOf, type LoadedColumn } from "../shared/reading.ts";
import { type Loader, ParquetFile } from "./file.ts";
import { GroupMemory } from "./memory.ts";

/** Reads a row group at a time, and of that only the columns that are used. */
export async function readParquet(source: ByteSource, options: ReadOptions): Promise<RecordStream> {
  const file = await ParquetFile.open(source, options), { schema, groups } = file;
  const logs = new MorselLogs(options), findFormat = formatFinder(schema, source, options, logs.current);
  // With `--null`, the host has numbers to mark too.
  const hasFormats = !options.null, recordsBefore = [0], edges = [0];
  for (const { num_rows, total_byte_size } of groups) {
    recordsBefore.push(recordsBefore.at(-1)! + Number(num_rows));
    edges.push(edges.at(-1)! + (Math.max(1, Number(total_byte_size)) || 1));
  }
  let wanted: readonly number[] = [...schema.keys()],
    ranges: readonly ValueRange[] = [],
    idleMemory: GroupMemory | undefined;
  const pushdown: Pushdown = {
    useOnly: (columns) => void (wanted = columns),
    skipUnless: (given) => void (ranges = given),
  };

  /** A column is judged by the first row group, whichever thread asks, and even if that is skipped. */
  let loadFirst: Loader | undefined,
    firstGroup: { load(column: number): LoadedColumn; lease: GroupMemory["lease"] } | undefined;
  let sampleMemory: GroupMemory | undefined;
  function firstCells(column: number): Cells {
    (sampleMemory ??= new GroupMemory()).clear();
    const loaded = firstGroup?.lease.expired === false ? firstGroup.load(column) : loadFirst!(column, sampleMemory);
    return firstCellsOf(schema[column], loaded, recordsBefore[1]);
  }
  const formats = new Map<number, ColumnFormat | undefined>();
  function formatOf(column: number): ColumnFormat | undefined {
    if (formats.has(column) || schema[column].type !== "string") return formats.get(column);
    // A fact may be asked for when the file is closed.
    const cells = firstCells(column);
    return formats.set(column, findFormat(column, () => cells)).get(column);
  }

  async function* batches(
    first: number,
    reaches?: (byte: number) => boolean | Promise<boolean>,
  ): AsyncGenerator<Batch> {
    const memory = idleMemory ?? new GroupMemory();
    idleMemory = undefined;
    try {
      for (let index = first; index < groups.length && (!reaches || await reaches(edges[index])); index++) {
        const group = groups[index];
        if (ranges.some((range) => file.rulesOut(group, range))) continue;
        const loader = await file.loaderOf(group, wanted), loaded: LoadedColumn[] = [];
        const load = (column: number): LoadedColumn => loaded[column] ??= loader(column, memory);
        loadFirst ??= index === 0
          ? loader
          : await file.loaderOf(groups[0], wanted.filter((at) => schema[at].type === "string"));
        memory.clear();
        if (index === 0) firstGroup = { load, lease: memory.lease };
        yield* batchesOf(schema, Number(group.num_rows), load, {
          source: source.name,
          recordsBefore: recordsBefore[index],
          lease: memory.lease,
          formatOf: hasFormats ? formatOf : undefined,
        });
      }
    } finally {
      idleMemory = memory;
    }
  }

  const splittable: SplittableScan = logs.keptFor({
    firstByte: 0,
    edges: Float64Array.from(edges),
    fragment: source.file === undefined
      ? undefined
      : { file: source.file, scan: { format: "plugin", name: "parquet", options: plainOptions(options) }, steps: [] },
    cut: () => 0,
    read: (part, { byte, reaches }) => ({
      records: new RecordStream(schema, batches(edges.indexOf(byte), reaches), { close: () => part.close() }),
      progress: () => ({ lines: 0, records: 0 }),
    }),
  });

  async function count(): Promise<number> {
    await source.close();
    return recordsBefore.at(-1)!;
  }
  const hints = { count, hasFormats, pushdown, splittable, scheduler: source.scheduler, close: () => source.close() };
  return new RecordStream(schema, batches(0), hints);
}
