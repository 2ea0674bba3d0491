import { type Context, defineCommand, quoted, type RecordStream, UsageError } from "tk";
import { spell } from "./_spell.ts";

const VARIABLE = /^[A-Za-z_][A-Za-z0-9_]*$/;
/** One record is too little to guess a dialect from. */
const DIALECT = {
  from: "csv",
  noHeader: true,
  quote: '"',
  escape: "double",
  comment: "",
  skipLines: 0,
  blankRows: "keep",
} as const;

export default defineCommand({
  summary: "Turn a CSV record into shell assignments that are safe to eval",
  description: "Reads one record, with no header, from standard input or from the command before `then`. " +
    "The last assignment counts the names that got no field; those keep the values they had. " +
    "Nothing is printed unless all of it can be.",
  input: "none",
  output: "text",
  operands: { name: { type: "string", many: true, optional: true, help: "The variable for the next field" } },
  options: {
    rest: { type: "string", placeholder: "VAR", help: "Give this variable the remaining fields, as CSV" },
    unsetAsEmpty: { type: "flag", help: "Make empty each variable that gets no field" },
    unsetCount: { type: "string", placeholder: "VAR", default: "tk_unset", help: "The variable for the count" },
    delimiter: { type: "string", short: "d", placeholder: "CHAR", default: ",", help: "What separates fields" },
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

    const records = await context.read("-", { ...context.reading, ...DIALECT, delimiter, strict });
    const fields = await firstRecord(records, context.warn);
    const values = variables.map((_, index): string | undefined => fields[index]);
    if (rest !== undefined && fields.length > names.length) {
      values[names.length] = await spell(fields.slice(names.length), { outDelimiter: delimiter });
    }
    const assignments = values.map((value, index) =>
      value === undefined && !unsetAsEmpty ? "" : `${variables[index]}='${(value ?? "").replaceAll("'", `'\\''`)}'\n`
    );
    return `${assignments.join("")}${unsetCount}=${Math.max(0, names.length - fields.length)}\n`;
  },
});

async function firstRecord(records: RecordStream, warn: Context["warn"]): Promise<string[]> {
  let fields: string[] | undefined;
  for await (const batch of records) {
    for (let row = 0; row < batch.length; row++) {
      const cells = batch.schema.map((_, column) => batch.strings(column)[row]);
      if (fields && cells.some(Boolean)) {
        warn("Only the first record is bound", batch.locate(row));
        return fields;
      }
      if (cells.some((cell) => cell.includes("\0"))) throw batch.error("A shell variable cannot hold a NUL", row);
      fields ??= cells;
    }
  }
  return fields ?? [];
}
