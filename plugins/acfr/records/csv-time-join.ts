import { type Batch, type Context, defineCommand, type Field, UsageError } from "tk";
import { FIELDS, RECORD_OPTIONS, refuseTogether } from "../conventions/options.ts";
import { printValues } from "../conventions/print.ts";
import { type Key, openRecords, type Records } from "../conventions/records.ts";
import { addressOf, LAYOUT_PROPERTIES, parseSpec } from "../conventions/spec.ts";
import { joinSchemas } from "../conventions/columns.ts";
import { Held, type Holding, holdingBeside } from "./_holding.ts";
import { type Keyed, withKeys } from "./_keys.ts";
import { readingAhead } from "./_read-ahead.ts";

/** Picks among the last bounding time at or before `time` and the first after it: 0, 1 or neither. */
type Chooser = (time: bigint, lower: bigint | undefined, upper: bigint | undefined) => 0 | 1 | undefined;

export default defineCommand({
  summary: "Join each record to a record of another stream that is next to it in time",
  description: "Both inputs ascend in their column t. A record with no partner is dropped.",
  input: "none",
  output: "none",
  operands: {
    source: {
      type: "string",
      many: true,
      help: "The bounding stream, ADDRESS[;fields=NAMES;binary=FORMAT;delimiter=CHAR]. A - after it puts it first",
    },
  },
  options: {
    byLower: { type: "flag", help: "The last bounding record at or before the time (the default)" },
    byUpper: { type: "flag", help: "The first bounding record after the time" },
    nearest: { type: "flag", help: "The closer of those two, or the later" },
    bound: { type: "number", min: 0, max: 1e15, placeholder: "SECONDS", help: "Drop pairs that are further apart" },
    timestampOnly: { type: "flag", aliases: ["time-only"], help: "Attach only the bounding record's time" },
    doNotAppend: { type: "flag", aliases: ["select"], help: "Attach nothing" },
    ...RECORD_OPTIONS,
    fields: { ...FIELDS, default: "t" },
  },
  needs: ({ operands }) => ({ read: operands.source.map(addressOf) }),
  examples: [{
    task: "Give each reading the position last known",
    args: ["nav.csv"],
    files: { "nav.csv": "20240312T081500,10.5\n20240312T081502,11\n" },
    stdin: "20240312T081501,a\n20240312T081502,b\n",
    stdout: "20240312T081501,a,20240312T081500,10.5\n20240312T081502,b,20240312T081502,11\n",
  }],
  async run(context) {
    const { operands: { source }, options } = context, { byLower, byUpper, nearest } = options;
    refuseTogether({ "by-lower": byLower, "by-upper": byUpper, nearest });
    const [spec, ...others] = source.filter((word) => word !== "-"), isSwapped = source.at(-1) === "-";
    if (spec === undefined || others.length > 0 || source.length > 2) {
      throw new UsageError("Give one bounding stream, and at most one - before or after it");
    }
    const { address, properties } = parseSpec(spec, LAYOUT_PROPERTIES);
    const open: Context["open"] = async (address, how) => readingAhead(await context.open(address, how));
    const [records, bounding] = await Promise.all([
      openRecords(context, { ...options, fields: options.fields || "t" }),
      openRecords({ open, reading: context.reading }, { ...properties, fields: properties.fields || "t" }, address),
    ]);
    const holding = options.doNotAppend || options.timestampOnly
      ? timeHolding(records, bounding, options.doNotAppend)
      : await holdingBeside(records, bounding);
    const sides = [records.stream.schema, holding.restored],
      schema = joinSchemas(...isSwapped ? sides.reverse() : sides);
    const pairs = pairByTime(timed(records), timed(bounding), await Held.create(holding), chooserOf(options));
    async function* joined(): AsyncGenerator<Batch, void> {
      for await (const [own, other] of pairs) yield isSwapped ? other.beside(own, schema) : own.beside(other, schema);
    }
    return records.stream.derive(schema, joined());
  },
});

function timeKey(records: Records): Key[] {
  return [{ position: records.require("t"), type: "time" }];
}

function timed(records: Records): AsyncGenerator<Keyed, void> {
  return withKeys(records, timeKey(records));
}

/** Holds only a bounding record's time, or with `nothing` not even that. */
function timeHolding(records: Records, bounding: Records, nothing: boolean): Holding {
  const field: Field = records.isBinary ? { name: "t", type: "time", binary: "t" } : { name: "t", type: "string" };
  const schema = nothing ? [] : [field];
  function hold(batch: Batch): Batch {
    if (nothing) return batch.reshape([], []);
    const times = bounding.values(batch, timeKey(bounding)).typed(0);
    return batch.reshape(schema, [records.isBinary ? times : printValues(times, "time", 0)]);
  }
  return { schema, restored: schema, hold, restore: (held) => held };
}

function chooserOf({ byUpper, nearest, bound }: { byUpper: boolean; nearest: boolean; bound?: number }): Chooser {
  const furthest = bound === undefined ? undefined : BigInt(Math.round(bound * 1e6));
  return (time, lower, upper) => {
    const takesUpper = nearest ? lower === undefined || (upper !== undefined && upper - time <= time - lower) : byUpper;
    const partner = takesUpper ? upper : lower;
    if (partner === undefined) return undefined;
    if (furthest !== undefined && (takesUpper ? partner - time : time - partner) > furthest) return undefined;
    return takesUpper ? 1 : 0;
  };
}

async function* pairByTime(
  input: AsyncIterable<Keyed>,
  bounding: AsyncIterator<Keyed, void>,
  held: Held,
  choose: Chooser,
): AsyncGenerator<[Batch, Batch], void> {
  /** The times of the held records: a batch of the bounding stream, after the last record of the one before. */
  let bounds = new BigInt64Array(0), upper = 0, isOver = false;

  async function readBounds(): Promise<void> {
    const { value: next } = await bounding.next();
    if (!next) return void (isOver = true);
    const last = bounds.subarray(-1);
    held.retain(Int32Array.from(last, () => held.length - 1));
    held.add(next.batch);
    bounds = new BigInt64Array(held.length);
    bounds.set(last);
    bounds.set(next.keys.typed(0).values as BigInt64Array, upper = last.length);
  }

  for await (const { batch, keys } of input) {
    const times = keys.typed(0).values as BigInt64Array;
    for (let row = 0; row < times.length;) {
      const lefts: number[] = [], rights: number[] = [];
      for (; row < times.length; row++) {
        const time = times[row];
        while (upper < bounds.length && bounds[upper] <= time) upper++;
        if (upper === bounds.length && !isOver) break;
        // A record that is out of order may come before the lower bound too.
        const lower = upper > 0 && bounds[upper - 1] <= time ? bounds[upper - 1] : undefined;
        const side = choose(time, lower, upper < bounds.length ? bounds[upper] : undefined);
        if (side === undefined) continue;
        lefts.push(row);
        rights.push(upper - 1 + side);
      }
      for (const [other, done] of held.batches(Int32Array.from(rights))) {
        yield [batch.take(Int32Array.from(lefts.slice(done, done + other.length))), other];
      }
      if (row < times.length) await readBounds();
    }
  }
}
