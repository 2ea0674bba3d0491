import { Batch, bytesSource, defineCommand, quoted, RecordStream, type Schema, textSchema, UsageError } from "tk";
import { packText } from "../binary/_pack.ts";
import { joinSchemas, NumberColumn } from "../conventions/columns.ts";
import { binaryOrSize, DELIMITER, INERT_OPTIONS } from "../conventions/options.ts";
import { binarySchema, type Opener, openRecords, type Records } from "../conventions/records.ts";
import { addressOf, integerProperty, parseSpec } from "../conventions/spec.ts";
import { BINARY_WRITING, textWriting } from "../conventions/text-format.ts";
import { holdingOf } from "./_holding.ts";

/** One of the things pasted. */
interface Source {
  readonly schema: Schema;
  readonly records?: Records;
  /** Waits for records, and says how many can now be taken: 0 at the end. */
  available(): number | Promise<number>;
  take(count: number): Batch | Promise<Batch>;
}

interface Counting {
  readonly size?: number;
  readonly begin?: number;
  readonly index: boolean;
  readonly reverse: boolean;
}

const BATCH_ROWS = 16_384;
const isCounter = (spec: string): boolean => addressOf(spec) === "line-number";
const isConstant = (spec: string): boolean => spec.startsWith("value=");
const isStream = (spec: string): boolean => !isCounter(spec) && !isConstant(spec);

export default defineCommand({
  summary: "Put the records of several sources, constants and counters side by side",
  description: "It stops when any stream ends. Sources are all text or all binary.",
  input: "none",
  output: "none",
  operands: {
    source: {
      type: "string",
      many: true,
      help: "ADDRESS[;binary=FORMAT or ;size=BYTES], value=TEXT[;binary=FORMAT], " +
        "or line-number[;size=N;begin=N;index;reverse]",
    },
  },
  options: {
    delimiter: DELIMITER,
    size: { type: "integer", min: 1, aliases: ["block-size"], help: "A line-number steps every so many records" },
    begin: { type: "integer", min: 0, help: "Where a line-number starts" },
    index: { type: "flag", help: "A line-number counts within each group of --size instead" },
    reverse: { type: "flag", help: "With --index, count down" },
    ...INERT_OPTIONS,
  },
  needs: ({ operands }) => ({ read: operands.source.filter(isStream).map(addressOf) }),
  wholeInput: () => "arranges",
  examples: [{
    task: "Number blocks of two, and the records in each",
    args: ["value=imu", "-", "line-number;size=2", "line-number;size=2;index"],
    stdin: "0.1\n0.2\n0.3\n",
    stdout: "imu,0.1,0,0\nimu,0.2,0,1\nimu,0.3,1,0\n",
  }],
  async run(context) {
    const { operands: { source: specs }, options } = context, { delimiter } = options;
    const layouts = specs.filter((spec) => !isCounter(spec)).map(binaryOf), isBinary = layouts.some(Boolean);
    if (isBinary && !layouts.every(Boolean)) {
      throw new UsageError("Text cannot be pasted to binary records", { hint: "Give every source a ;binary=FORMAT" });
    }
    const stdinSpecs = specs.filter((spec) => addressOf(spec) === "-");
    if (new Set(stdinSpecs.map(binaryOf)).size > 1) throw new UsageError("Each use of - must have the same format");
    const open = (spec: string): Promise<Records> =>
      openRecords(context, { binary: binaryOf(spec), delimiter }, addressOf(spec));
    const turns = stdinSpecs.length > 1 ? open(stdinSpecs[0]).then(inTurns) : undefined;
    const sources = await Promise.all(specs.map(async (spec) => {
      if (isCounter(spec)) return counter(countingOf(spec, options), isBinary);
      if (isConstant(spec)) return await constant(spec, context, delimiter);
      return turns && addressOf(spec) === "-" ? (await turns)() : streaming(await open(spec));
    }));
    const schema = joinSchemas(...sources.map((source) => source.schema));
    const writing = sources.find(({ records }) => records?.isTable)?.records?.stream.hints.writing ??
      (isBinary ? BINARY_WRITING : textWriting(delimiter));
    const close = async (): Promise<void> =>
      void await Promise.all(sources.map(({ records }) => records?.stream.close()));
    return new RecordStream(schema, paste(sources, schema), { writing: { noOutHeader: true, ...writing }, close });
  },
});

async function* paste(sources: readonly Source[], schema: Schema): AsyncGenerator<Batch, void> {
  while (true) {
    let count = BATCH_ROWS, row: Batch | undefined;
    for (const source of sources) if ((count = Math.min(count, await source.available())) === 0) return;
    for (const source of sources) {
      const part = await source.take(count);
      row = row?.beside(part) ?? part;
    }
    yield row!.reshape(schema, [...schema.keys()]);
  }
}

function binaryOf(spec: string): string | undefined {
  const { binary, size } = parseSpec(spec, ["binary", "size", "delimiter", "fields"]).properties;
  return binaryOrSize({ binary, size: integerProperty("size", size, 1) });
}

function streaming(records: Records): Source {
  const batches = records.stream[Symbol.asyncIterator]();
  let batch: Batch | void, taken = 0;
  return {
    schema: records.stream.schema,
    records,
    async available(): Promise<number> {
      if (taken === (batch?.length ?? 0)) [batch, taken] = [(await batches.next()).value, 0];
      return (batch?.length ?? 0) - taken;
    },
    take: (count) => batch!.slice(taken, taken += count),
  };
}

/** Makes sources that take one record each in turn from the same stream, as `paste - -` does. */
async function inTurns(records: Records): Promise<() => Source> {
  const shared = streaming(records), { hold, restore } = await holdingOf(records);
  return () => {
    let held: Batch;
    async function available(): Promise<number> {
      if (await shared.available() === 0) return 0;
      held = hold(await shared.take(1)).keep();
      return 1;
    }
    return { schema: shared.schema, records, available, take: () => restore(held) };
  };
}

async function constant(spec: string, context: Opener, between?: string): Promise<Source> {
  const { address, properties: { delimiter } } = parseSpec(spec, ["binary", "size", "delimiter"]);
  const text = address.slice("value=".length).replace(/^"(.*)"$/s, "$1"), binary = binaryOf(spec);
  const opener = { reading: context.reading, open: () => Promise.resolve(bytesSource(text || '""', address)) };
  const records = await openRecords(opener, { delimiter: binary ? delimiter : between });
  let record = Batch.of(textSchema(["1"]), [[text]]);
  for await (const batch of binary ? packText(records, binarySchema(binary, context)) : records.stream) {
    if (binary || /^[^\r\n]+$/.test(text)) record = batch.keep();
  }
  return { schema: record.schema, available: () => BATCH_ROWS, take: (count) => record.take(new Int32Array(count)) };
}

function countingOf(spec: string, defaults: Counting): Counting {
  const { size, begin, index, reverse } = parseSpec(spec, ["size", "begin", "index", "reverse"]).properties;
  const flag = (text: string | undefined, otherwise: boolean): boolean => {
    if (text === undefined || /^(|1|true|0|false)$/.test(text)) {
      return text === undefined ? otherwise : !/0|false/.test(text);
    }
    throw new UsageError(`Expected true or false, found ${quoted(text)} in ${quoted(spec)}`);
  };
  return {
    size: integerProperty("size", size, 1) ?? defaults.size,
    begin: integerProperty("begin", begin, 0) ?? defaults.begin,
    index: flag(index, defaults.index),
    reverse: flag(reverse, defaults.reverse),
  };
}

function counter({ size = 1, begin, index, reverse }: Counting, isBinary: boolean): Source {
  const column = new NumberColumn("1", isBinary), step = index && reverse ? -1 : 1;
  const first = begin ?? (step < 0 ? size - 1 : 0);
  if (step < 0 && first < size - 1) throw new UsageError(`${size} records cannot be counted down from ${first}`);
  let group = 0, inGroup = 0;
  return {
    schema: [column.field],
    available: () => BATCH_ROWS,
    take(count): Batch {
      const values = new Float64Array(count);
      for (let row = 0; row < count; row++) {
        values[row] = first + (index ? step * inGroup : group);
        if (++inGroup < size) continue;
        inGroup = 0;
        group++;
      }
      return column.of(Batch.of([{ name: "", type: "float64" }], [values]), values);
    },
  };
}
