import { type Batch, type Cells, quoted, UsageError } from "tk";
import { createRecordPacking } from "tk/internal";
import { replaceCells } from "../conventions/columns.ts";
import { printValues } from "../conventions/print.ts";
import { type Layout, type Opener, openRecords, type Records } from "../conventions/records.ts";
import { LAYOUT_PROPERTIES, parseSpec } from "../conventions/spec.ts";
import { isSpecialTime } from "../conventions/time.ts";
import { Framed } from "./_framing.ts";

export interface TrackSpec {
  readonly input: string;
  readonly output: string;
  readonly layout: Layout;
  readonly offsetMicros: bigint;
}

interface Range {
  readonly from?: bigint;
  readonly to?: bigint;
}

/** Records that are next to each other in a log, with their times. */
interface Stretch {
  readonly times: BigInt64Array;
  readonly records: Cells;
}

/** Reads `INPUT[;OUTPUT][;name=value]...`. */
export function parseTrack(text: string): TrackSpec {
  const [, input, output, rest] = /^([^;]*)(?:;(?![a-z]+=)([^;]*))?(.*)$/s.exec(text)!;
  const { offset = "0", ...layout } = parseSpec(input + rest, [...LAYOUT_PROPERTIES, "offset"]).properties;
  if (offset.trim() === "" || !(Math.abs(Number(offset)) < 1e12)) {
    throw new UsageError(`offset takes a number of seconds, not ${quoted(offset)}`);
  }
  return { input: input || "-", output: output || "-", layout, offsetMicros: BigInt(Math.round(Number(offset) * 1e6)) };
}

/** One log, and how far it has been played. */
export class Track {
  #stretch?: Stretch;
  #row = 0;

  private constructor(
    readonly output: string,
    private readonly stretches: AsyncIterator<Stretch, void>,
    private readonly isBinary: boolean,
  ) {}

  static async open(opener: Opener, spec: TrackSpec, defaults: Layout, range: Range): Promise<Track> {
    const { fields, binary, delimiter } = { ...defaults, ...spec.layout };
    const records = await openRecords(opener, { fields: fields || "t", binary, delimiter }, spec.input);
    const track = new Track(spec.output, stretchesOf(records, spec.offsetMicros, range), records.isBinary);
    await track.refill();
    return track;
  }

  /** Of the next record; undefined at the end. */
  get time(): bigint | undefined {
    return this.#stretch?.times[this.#row];
  }

  /** The next record, and those at hand that follow it up to `limit`. */
  takeUpTo(limit: bigint): Framed {
    const { times, records: { bytes, starts, ends } } = this.#stretch!, first = this.#row;
    const lineFeed = this.isBinary ? 0 : 1, offsets: number[] = [];
    let length = 0, row = first;
    do offsets.push(length += ends[row] - starts[row] + lineFeed); while (++row < times.length && times[row] <= limit);
    const taken = new Uint8Array(length).fill(10);
    for (let at = first; at < row; at++) {
      taken.set(bytes.subarray(starts[at], ends[at]), at > first ? offsets[at - first - 1] : 0);
    }
    this.#row = row;
    return new Framed(taken, offsets);
  }

  async refill(): Promise<void> {
    if (this.time !== undefined) return;
    this.#stretch = (await this.stretches.next()).value ?? undefined;
    this.#row = 0;
  }
}

async function* stretchesOf(records: Records, offset: bigint, { from, to }: Range): AsyncGenerator<Stretch, void> {
  const position = records.require("t"), { schema } = records.stream;
  if (records.isBinary && schema[position].type !== "time") {
    throw new UsageError(`Field ${position + 1} of the binary format is not a time`, { hint: "Name t in --fields" });
  }
  const packing = records.isBinary ? await createRecordPacking(schema) : records.lines;
  const timed = [{ name: "t", type: "time" }, { name: "record", type: "bytes" }] as const;
  function withTimes(batch: Batch): Batch {
    let times = records.values(batch, [{ position, type: "time" }]).typed(0, "time").values as BigInt64Array;
    if (offset === 0n) return batch.reshape(timed, [{ values: times }, packing.join(batch)]);
    times = times.map((time) => isSpecialTime(time) ? time : time + offset);
    const shifted = records.isBinary
      ? batch.reshape(schema, schema.map((_, at) => at === position ? { values: times } : at))
      : replaceCells(records, batch, new Map([[position, printValues({ values: times }, "time", 0)]]));
    return batch.reshape(timed, [{ values: times }, packing.join(shifted)]);
  }
  for await (const batch of records.stream.map(timed, withTimes)) {
    const all = batch.typed(0, "time").values as BigInt64Array;
    const past = to === undefined ? -1 : all.findIndex((time) => time > to);
    const rows = Int32Array.from(all.subarray(0, past < 0 ? all.length : past).keys());
    const kept = batch.take(from === undefined ? rows : rows.filter((row) => all[row] >= from));
    if (kept.length > 0) yield { times: kept.typed(0, "time").values as BigInt64Array, records: kept.borrowedCells(1) };
    if (past >= 0) return;
  }
}
