import { Batch, compileAssignments, compileExpression, defineCommand, type ExpressionOptions, InputError } from "tk";
import { type Cells, type Field, printable, quoted, type RecordStream, type Schema, suggest, UsageError } from "tk";
import { joinSchemas, replaceCells } from "../conventions/columns.ts";
import { FIELDS, FORMAT, PRECISION, RECORD_OPTIONS, refuseTogether } from "../conventions/options.ts";
import { asText, printValues } from "../conventions/print.ts";
import { binarySchema, heldType, type Key, openRecords, type Records } from "../conventions/records.ts";
import { cast } from "./_cast.ts";

type Constants = NonNullable<ExpressionOptions["constants"]>;

/** The named columns of the input, as the language sees them. */
interface Inputs {
  readonly records: Records;
  readonly keys: readonly Key[];
  readonly schema: Schema;
  read(batch: Batch): Batch;
}

interface Outputs {
  readonly outputFields?: string;
  readonly outputFormat?: string;
  readonly precision: number;
}

const text = (placeholder: string, help: string, ...aliases: string[]) =>
  ({ type: "string", placeholder, help, aliases }) as const;

export default defineCommand({
  summary: "Compute columns, or keep the records that meet a condition",
  description: "Assigning to a field rewrites its column, in its own type. Any other name that is assigned to is " +
    "appended. The language is that of `tk map`: Python's operators and numpy's function names.",
  input: "none",
  output: "none",
  operands: { statements: { type: "string", optional: true, help: "Such as 'r = hypot(x, y); x += 1'" } },
  options: {
    ...RECORD_OPTIONS,
    fields: { ...FIELDS, required: true },
    format: FORMAT,
    precision: { ...PRECISION, default: 12 },
    outputFields: { ...text("NAMES", "The names to append, in order", "append-fields"), short: "o" },
    outputFormat: text("FORMAT", "The types of the appended names (default d for each)", "append-binary"),
    fullXpath: { type: "flag", help: "The field pose/x is called pose_x rather than x" },
    defaultValues: text("STATEMENTS", "Constants, such as 'k=1;m=2'; a field of the same name hides one", "default"),
    initValues: text("STATEMENTS", "Start values of names that carry over from record to record", "init"),
    select: text("CONDITION", "Keep the records where this holds", "output-if", "if"),
    exitIf: text("CONDITION", "Stop before the first record where this holds", "output-until", "until"),
    withError: text("MESSAGE", "With --exit-if: stop with this message and status 1"),
  },
  parallel: true,
  examples: [{
    task: "Append each point's distance from the origin",
    args: ["--fields", "x,y", "r = sqrt(x**2 + y**2)"],
    stdin: "3,4\n5.0,12.00\n",
    stdout: "3,4,5\n5.0,12.00,13\n",
  }, {
    task: "Keep a running total",
    args: ["--fields", ",v", "--init-values", "total=0", "total += v"],
    stdin: "a,5\nb,1.5\n",
    stdout: "a,5,5\nb,1.5,6.5\n",
  }],
  async run(context) {
    const { options, operands: { statements } } = context, { select, exitIf, withError } = options;
    const { maxNesting } = context.reading;
    refuseTogether({ binary: options.binary, format: options.format });
    if (!statements === !(select || exitIf)) throw new UsageError("Give either statements, or --select or --exit-if");
    if (!statements && (options.outputFields || options.outputFormat)) {
      throw new UsageError("--output-fields and --output-format go only with statements");
    }
    if (withError !== undefined && !exitIf) throw new UsageError("--with-error goes only with --exit-if");
    const defaults = await evaluateOnce(options.defaultValues, { maxNesting });
    const starts = await evaluateOnce(options.initValues, { maxNesting, constants: defaults });
    const language = { maxNesting, numpy: true, constants: { ...defaults, ...starts } };

    const records = await openRecords(context, options);
    // With no line to guess the types from, nothing can be said to be wrong with the statements.
    if (!records.isBinary && !options.format && !await records.first()) return records.stream;
    const inputs = await inputsOf(records, withDoubles(options.format), options.fullXpath);
    if (statements) return await assign(inputs, statements, language, starts, options);
    const stream = exitIf ? await until(inputs, exitIf, language, withError) : records.stream;
    if (!select) return stream;
    const { matches } = await compileExpression(select, inputs.schema, language);
    return stream.map(stream.schema, (batch) => batch.take(matches(inputs.read(batch))));
  },
});

/** The values that statements with no input assign. */
async function evaluateOnce(statements: string | undefined, language: ExpressionOptions): Promise<Constants> {
  if (!statements?.trim()) return {};
  const { apply } = await compileAssignments(statements, [], { ...language, numpy: true });
  return apply(Batch.fromRows([], [[]])).rows()[0] as Constants;
}

/** An empty item of a format, as in `ui,,t`, is a `d`. */
function withDoubles(format?: string): string | undefined {
  return format && format.split(",").map((item) => item || "d").join();
}

async function inputsOf(records: Records, format: string | undefined, fullXpath: boolean): Promise<Inputs> {
  const positions = records.positions(), types = await records.types(positions, format);
  if (positions.length === 0) throw new UsageError("--fields names no column");
  const declared = format ? binarySchema(format).length : 0;
  const keys = positions.map((position, at): Key => {
    const isGuessed = !records.isBinary && position >= declared;
    return { position, type: isGuessed && /int|float/.test(types[at]) ? "number" : types[at] };
  });
  const names = positions.map((position) => records.names[position])
    .map((path) => fullXpath ? path.replaceAll("/", "_") : path.slice(path.lastIndexOf("/") + 1));
  if (new Set(names).size < names.length) {
    const twice = names.find((name, at) => names.indexOf(name) !== at)!;
    throw new UsageError(`Two fields are called ${quoted(twice)}`, { hint: "--full-xpath calls pose/x pose_x" });
  }
  const schema = keys.map(({ type }, at) => ({ name: names[at], type: heldType(type) })), all = [...keys.keys()];
  return { records, keys, schema, read: (batch) => records.values(batch, keys).reshape(schema, all) };
}

/** The same records, which are then never spread over threads. */
function inOrder(stream: RecordStream): RecordStream {
  return stream.derive(stream.schema, stream[Symbol.asyncIterator]());
}

async function until(
  { records, schema, read }: Inputs,
  condition: string,
  language: ExpressionOptions,
  message?: string,
): Promise<RecordStream> {
  const { matches } = await compileExpression(condition, schema, language), { stream } = records;
  let last: { error?: Error } | undefined;
  // `map` goes back over the records before a bad one, so a bad record after the match is never reported.
  const cut = inOrder(stream).map(stream.schema, (batch) => {
    const [row] = matches(read(batch));
    if (row === undefined) return batch;
    last = { error: message ? new InputError(printable(message), { at: batch.locate(row) }) : undefined };
    // With the match, or a batch that starts with it would be empty and so be passed over.
    return batch.slice(0, row + 1);
  });
  async function* batches(): AsyncGenerator<Batch, void> {
    for await (const batch of cut) {
      yield last ? batch.slice(0, batch.length - 1) : batch;
      if (last?.error) throw last.error;
      if (last) return;
    }
  }
  return stream.derive(stream.schema, batches());
}

async function assign(
  { records, keys, schema: given, read }: Inputs,
  statements: string,
  language: ExpressionOptions,
  starts: Constants,
  outputs: Outputs,
): Promise<RecordStream> {
  const carried = Object.entries(starts).filter(([, value]) => typeof value !== "string");
  const variables = Object.fromEntries(carried.map(([name, value]) => [name, value === !!value ? +value : value]));
  const { schema: computed, assigned, apply } = await compileAssignments(statements, given, {
    ...language,
    variables: variables as Record<string, number | bigint>,
  });
  const text = assigned.find((name) => typeof starts[name] === "string");
  if (text) throw new UsageError(`Only numbers carry over from record to record, and ${quoted(text)} starts as text`);
  const stream = carried.length > 0 ? inOrder(records.stream) : records.stream, width = stream.schema.length;
  const rewritten = [...given.keys()].filter((column) => assigned.includes(given[column].name));
  const added = appendedFields(computed.slice(given.length), outputs);
  const addedSchema = records.isBinary ? added : asText(added), schema = joinSchemas(stream.schema, addedSchema);
  const own = [...stream.schema.keys()], both = [...stream.schema, ...computed];

  function written(batch: Batch, { name, type }: Field): ReturnType<typeof cast> {
    const data = cast(batch, width + computed.findIndex((field) => field.name === name), type);
    return records.isBinary || !("values" in data) ? data : printValues(data, type, outputs.precision);
  }

  // Two steps, because a result that does not fit has the second run again, and the first may have changed variables.
  return stream.map(both, (batch) => batch.beside(apply(read(batch)), both)).map(schema, (batch) => {
    const changes = new Map(rewritten.map((column) => [keys[column].position, written(batch, given[column])]));
    const changed = records.isBinary || changes.size === 0
      ? batch.reshape(stream.schema, own.map((position) => changes.get(position) ?? position))
      : replaceCells(records, batch.reshape(stream.schema, own), changes as Map<number, Cells>);
    return changed.beside(batch.reshape(addedSchema, added.map((field) => written(batch, field))), schema);
  });
}

function appendedFields(made: Schema, { outputFields, outputFormat }: Outputs): Schema {
  const known = made.map(({ name }) => name), names = outputFields?.split(",").filter(Boolean) ?? known;
  const formats = outputFormat ? binarySchema(withDoubles(outputFormat)!) : [];
  if (formats.length > names.length) {
    throw new UsageError(`--output-format has ${formats.length} types, but ${names.length} names are appended`);
  }
  return names.map((name, at) => {
    const type = made[known.indexOf(name)]?.type;
    if (!type) {
      throw new UsageError(`${quoted(name)} is not a new name that is assigned to`, { hint: suggest(name, known) });
    }
    if (!formats[at] && (type === "time" || type === "string")) {
      throw new UsageError(`${quoted(name)} is ${type === "time" ? "a time" : "text"}, but is appended as a number`, {
        hint: `Give its type, ${type === "time" ? "t" : "s[N]"}, in --output-format`,
      });
    }
    return { ...formats[at] ?? { type: "float64", binary: "d" }, name };
  });
}
