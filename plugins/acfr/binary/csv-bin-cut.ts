import { type Batch, defineCommand, quoted, RecordStream, suggest, UsageError } from "tk";
import { BINARY, INERT_OPTIONS } from "../conventions/options.ts";
import { binarySchema, openRecords } from "../conventions/records.ts";
import { BINARY_WRITING } from "../conventions/text-format.ts";

export default defineCommand({
  summary: "Pick fields of binary records",
  input: "none",
  output: "none",
  operands: {
    file: {
      type: "string",
      many: true,
      optional: true,
      help: "Files to read in turn, if not standard input. Without --binary, the first is the format",
    },
  },
  options: {
    binary: BINARY,
    fields: {
      type: "string",
      short: "f",
      required: true,
      placeholder: "LIST",
      help: "Field numbers from 1 and ranges, such as 4,1-2; with --output-fields, the names of the input's fields",
    },
    outputFields: { type: "string", short: "o", aliases: ["output"], placeholder: "NAMES", help: "The names to write" },
    skip: { type: "integer", min: 0, default: 0, help: "Records to drop at the start" },
    count: { type: "integer", min: 0, help: "Stop after writing this many records" },
    readAll: { type: "flag", aliases: ["force-read"], help: "No effect" },
    ...INERT_OPTIONS,
  },
  needs: ({ operands, options }) => ({ read: operands.file.slice(options.binary === undefined ? 1 : 0) }),
  examples: [{
    task: "Keep the last field, then the first",
    args: ["--binary", "s[2],c,s[3]", "--fields", "3,1"],
    stdin: "01-imu02-gps",
    stdout: "imu01gps02",
  }],
  run(context) {
    const { fields, outputFields, skip, count = Infinity } = context.options;
    const [binary, ...files] = [
      ...context.options.binary === undefined ? [] : [context.options.binary],
      ...context.operands.file,
    ];
    if (binary === undefined) throw new UsageError("The format is missing", { hint: "Give one such as --binary t,3d" });
    const input = binarySchema(binary, context), names = outputFields === undefined ? [] : fields.split(",");
    const positions = outputFields === undefined
      ? fields.split(",").flatMap((item) => numbered(item, input.length))
      : outputFields.split(",").map((name) => named(name, names.slice(0, input.length)));
    const schema = positions.map((position, at) => ({ ...input[position], name: names[position] ?? String(at + 1) }));

    async function* cut(): AsyncGenerator<Batch, void> {
      let seen = 0;
      for (const file of count === 0 ? [] : files.length > 0 ? files : ["-"]) {
        for await (const batch of (await openRecords(context, { binary }, file)).stream) {
          yield batch.slice(Math.max(skip - seen, 0), skip + count - seen).reshape(schema, positions);
          if ((seen += batch.length) >= skip + count) return;
        }
      }
    }
    return new RecordStream(schema, cut(), { writing: BINARY_WRITING });
  },
});

function numbered(item: string, width: number): number[] {
  const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(item) ?? [], from = Number(first), to = Number(last);
  if (from >= 1 && from <= to && to <= width) return Array.from({ length: to - from + 1 }, (_, at) => from - 1 + at);
  throw new UsageError(`${quoted(item)} is not a field number or range from 1 to ${width}`, {
    hint: "To pick by name, give --output-fields too",
  });
}

function named(name: string, names: readonly string[]): number {
  if (name !== "" && names.includes(name)) return names.indexOf(name);
  throw new UsageError(`No field is named ${quoted(name)}`, { hint: suggest(name, names.filter(Boolean)) });
}
