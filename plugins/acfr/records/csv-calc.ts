import { type Batch, defineCommand, type Field, type Schema, UsageError } from "tk";
import { joinSchemas } from "../conventions/columns.ts";
import { FORMAT, RECORD_OPTIONS } from "../conventions/options.ts";
import { asText, printRecords } from "../conventions/print.ts";
import { binarySchema, type Key, openRecords, type Records } from "../conventions/records.ts";
import { BINARY_WRITING, textWriting } from "../conventions/text-format.ts";
import { Calculation, type Statistic } from "./_calculation.ts";
import { Held, holdingOf } from "./_holding.ts";
import { inBlocks, keySchema, ORDINAL } from "./_keys.ts";
import { applyTo, type Operation, parseOperation } from "./_statistics.ts";

const PRECISION = { float32: 12, float64: 12 };
const GROUP_NAMES = ["id", "block"];

export default defineCommand({
  summary: "Compute statistics of columns, for each id and block",
  description: "Writes each operation in turn over all the named columns, or over all columns if none is named, then " +
    "id and block. A result has the type of its column.",
  input: "none",
  output: "none",
  operands: {
    operations: {
      type: "string",
      help: "Some of min, max, sum, mean, mode, size, centre, diameter, radius, var[=sample], stddev[=sample], " +
        "skew[=sample], kurtosis[=sample:excess] and percentile=P[:interpolate], separated by commas",
    },
  },
  options: {
    append: { type: "flag", help: "Write every record, followed by the results of its group" },
    outputFields: { type: "flag", help: "Print the names of the results, and read nothing" },
    outputFormat: { type: "flag", help: "Print the binary format of the results, and read nothing" },
    format: FORMAT,
    ...RECORD_OPTIONS,
  },
  wholeInput: () => "arranges",
  examples: [{
    task: "Find the mean and the count for each id",
    args: ["mean,size", "--fields", "id,range"],
    stdin: "7,1.5\n3,4\n7,2\n",
    stdout: "1.75,2,7\n4,1,3\n",
  }],
  async run(context) {
    const { options } = context, operations = context.operands.operations.split(",").map(parseOperation);
    const names = options.fields?.split(",") ?? [], format = options.binary ?? options.format;
    const given = format === undefined ? undefined : binarySchema(format, context);
    const tail = (options.append ? [] : GROUP_NAMES.filter((name) => names.includes(name)))
      .map((name): Field => ({ name, type: "uint32", binary: "ui" }));
    if (options.outputFields) {
      const columns = valuePositions(names, 0).map((position) => names[position]);
      const results = operations.flatMap(({ label }) => columns.map((name) => `${name}/${label}`));
      return `${[...results, ...tail.map(({ name }) => name)].join(",")}\n`;
    }
    if (options.outputFormat) {
      if (!given) throw new UsageError("--output-format needs --binary or --format");
      const columns = valuePositions(names, given.length).map((position) => given[position]);
      if (!columns.every(Boolean)) throw new UsageError("--fields names more columns than the format has");
      const fields = [...statisticsOf(operations, columns).map(({ field }) => field), ...tail];
      return `${fields.map(({ binary }) => binary).join(",")}\n`;
    }

    const records = await openRecords(context, options);
    const positions = valuePositions(names, (given ?? records.stream.schema).length);
    const types = await records.types(positions, options.format);
    const keys = positions.map((position, at): Key => ({
      position,
      type: given?.[position] || types[at] === "time" ? types[at] : "float64",
    }));
    const columns = keySchema(keys).map(({ type }, at) => ({ ...records.field(positions[at]), type }));
    const statistics = statisticsOf(operations, columns), results = [...statistics.map(({ field }) => field), ...tail];
    if (statistics.length === 0) throw new UsageError("There is no column besides id and block");
    const { stream, isBinary, lines } = records;
    if (options.append) {
      const schema = joinSchemas(stream.schema, isBinary ? results : asText(results));
      return stream.derive(schema, calculate(records, keys, statistics, schema, true));
    }
    const writing = isBinary ? BINARY_WRITING : textWriting(lines.delimiter, PRECISION);
    return stream.derive(results, calculate(records, keys, statistics, results, false), writing);
  },
});

/** The named columns, or with none all `width` of them, but for id and block. */
function valuePositions(names: readonly string[], width: number): number[] {
  const isValue = (position: number): boolean => !GROUP_NAMES.includes(names[position]);
  const named = [...names.keys()].filter((position) => names[position] !== "" && isValue(position));
  return named.length > 0 ? named : [...Array(width).keys()].filter(isValue);
}

function statisticsOf(operations: readonly Operation[], columns: Schema): Statistic[] {
  return operations.flatMap((operation) => columns.map((field, column) => ({ ...applyTo(operation, field), column })));
}

async function* calculate(
  records: Records,
  values: readonly Key[],
  statistics: readonly Statistic[],
  schema: Schema,
  append: boolean,
): AsyncGenerator<Batch, void> {
  const tail = GROUP_NAMES.filter((name) => records.names.includes(name));
  const keys: Key[] = [...values, ...tail.map((name): Key => ({ position: records.require(name), type: "uint32" }))];
  // A block's number may come again, so groups also go by the ordinal that follows the keys.
  const by = [...keys.keys(), ...tail.includes("block") ? [keys.length] : []].slice(values.length);
  const held = append ? await Held.create(await holdingOf(records)) : undefined;
  let calculation: Calculation | undefined, groupsOfHeld: Int32Array[] = [];
  for await (const piece of inBlocks(records, keys)) {
    if (piece) {
      calculation ??= await Calculation.create([...keySchema(keys), ORDINAL], by, statistics);
      const groups = calculation.add(piece.keys);
      held?.add(piece.batch);
      if (held) groupsOfHeld.push(groups.slice());
      continue;
    }
    const { results, keys: groupKeys } = calculation!.finish();
    calculation = undefined;
    if (!held) {
      yield results.beside(groupKeys.reshape(schema.slice(statistics.length), [...tail.keys()]), schema);
      continue;
    }
    const groups = new Int32Array(held.length), shown = records.isBinary ? results : printRecords(results, PRECISION);
    groupsOfHeld.reduce((at, part) => (groups.set(part, at), at + part.length), 0);
    for (const [batch, done] of held.batches()) {
      yield batch.beside(shown.take(groups.subarray(done, done + batch.length)), schema);
    }
    held.retain();
    groupsOfHeld = [];
  }
}
