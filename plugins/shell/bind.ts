import { type Context, CsvReader, defineCommand, InputError, quoted, readChunks, type RecordStream } from "tk";
import { stringify, textSource, UsageError } from "tk";

const VARIABLE = /^[A-Za-z_][A-Za-z0-9_]*$/;

export default defineCommand({
  summary: "Turn a CSV record into shell assignments that are safe to eval",
  description: "Reads one record, with no header, from standard input or from the command before `then`. " +
    "The last assignment counts the names that got no field; those keep the values they had. " +
    "Nothing is printed unless all of it can be.",
  input: "none",
  output: "text",
  operands: { name: { type: "string", many: true, optional: true, help: "The variable for the next field" } },
  options: {
    rest: { type: "string", placeholder: "VAR", help: "Give this variable the remaining fields, as they were written" },
    unsetAsEmpty: { type: "flag", help: "Make empty each variable that gets no field" },
    unsetCount: { type: "string", placeholder: "VAR", default: "tk_unset", help: "The variable for the count" },
    delimiter: { type: "string", short: "d", placeholder: "CHAR", help: "What separates fields" },
    strict: { type: "flag", help: "Refuse a quote that RFC 4180 does not allow" },
  },
  examples: [
    {
      task: 'Bind two fields and keep the rest, for eval "$(...)"',
      args: ["id", "city", "--rest", "more"],
      stdin: '7,"Lima, Peru",24.0,"hot, dry"\n',
      stdout: `id='7'\ncity='Lima, Peru'\nmore='24.0,"hot, dry"'\ntk_unset=0\n`,
    },
    {
      task: "Empty the variables that a short record leaves out",
      args: ["id", "city", "--unset-as-empty"],
      stdin: "7\n",
      stdout: "id='7'\ncity=''\ntk_unset=1\n",
    },
  ],
  async run(context): Promise<string> {
    const { operands: { name: names }, options: { rest, unsetAsEmpty, unsetCount, delimiter, strict } } = context;
    const variables = rest === undefined ? names : [...names, rest];
    const bad = [...variables, unsetCount].find((name) => !VARIABLE.test(name));
    if (bad !== undefined) {
      throw new UsageError(`${quoted(bad)} cannot be a shell variable`, { hint: "Use letters, digits and _" });
    }
    if (variables.includes(unsetCount)) {
      throw new UsageError(`${unsetCount} holds the count: name another with --unset-count`);
    }

    const { maxRecordBytes, maxColumns } = context.reading;
    const options = { delimiter, strict, maxRecordBytes, maxColumns, name: "stdin" };
    const reader = new CsvReader(
      context.upstream ? linesOf(context.upstream, delimiter) : await standardInput(context),
      options,
    );
    await reader.nextRecord();
    const at = { source: options.name, line: reader.line };
    const values = variables.map((_, index) => index < names.length ? reader.nextField() : reader.rest());
    if (values.some((value) => value?.includes("\0"))) {
      throw new InputError("A shell variable cannot hold a NUL", { at });
    }
    if (await reader.nextRecord()) context.warn("Only the first record is bound", { ...at, line: reader.line });
    await reader.close();

    const unset = values.slice(0, names.length).filter((value) => value === undefined).length;
    const assignments = values.map((value, index) =>
      value === undefined && !unsetAsEmpty ? "" : `${variables[index]}='${(value ?? "").replaceAll("'", `'\\''`)}'\n`
    );
    return `${assignments.join("")}${unsetCount}=${unset}\n`;
  },
});

async function standardInput({ open, reading }: Pick<Context, "open" | "reading">): Promise<AsyncIterable<Uint8Array>> {
  return readChunks(await textSource(await open("-"), reading));
}

async function* linesOf(records: RecordStream, delimiter?: string): AsyncGenerator<string> {
  for await (const batch of records) {
    for (let row = 0; row < batch.length; row++) {
      yield stringify([batch.schema.map((_, column) => batch.strings(column)[row])], { delimiter });
    }
  }
}
