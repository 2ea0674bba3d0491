import { defineCommand, parseBinaryFormat, textSchema, UsageError } from "tk";
import { DELIMITER, INERT_OPTIONS } from "../conventions/options.ts";
import { openRecords } from "../conventions/records.ts";
import { textWriting } from "../conventions/text-format.ts";
import { guessType } from "../conventions/values.ts";

const RESULT = textSchema(["format"]);

export default defineCommand({
  summary: "Expand, collapse, count, repeat or guess binary formats",
  description: "Works on each line of standard input. Blank lines and lines that start with # are skipped.",
  input: "none",
  output: "none",
  operands: {
    operation: {
      type: "string",
      choices: ["expand", "collapse", "count", "repeat", "guess"],
      help: "expand: one item a field. collapse: merge equal neighbours. count: the number of fields. " +
        "repeat: the format --count times. guess: the format of a line of data",
    },
  },
  options: {
    count: { type: "integer", min: 0, max: 1_000_000, help: "For repeat: how many times" },
    format: { type: "string", placeholder: "FORMAT", help: "For guess: the columns that are known, such as ,ub,2f" },
    delimiter: DELIMITER,
    ...INERT_OPTIONS,
  },
  examples: [
    { task: "Shorten a format", args: ["collapse"], stdin: "t,d,d,d,ui\n", stdout: "t,3d,ui\n" },
    { task: "Guess a format", args: ["guess"], stdin: "20240312T081500,12,-3.5,imu\n", stdout: "t,i,d,s[3]\n" },
  ],
  async run(context) {
    const { operands: { operation }, options: { count, format = "", delimiter } } = context;
    if (operation === "repeat" && count === undefined) throw new UsageError("repeat needs --count");
    const codesOf = (text: string): string[] =>
      parseBinaryFormat(text, { ...context.reading, maxRecordBytes: 2 ** 53 }).fields.map(({ code }) => code);
    const known = format.split(",").flatMap((item) => item === "" ? [""] : codesOf(item));
    const { stream, lines } = await openRecords(context, { delimiter });
    const apply: (line: string) => string = {
      expand: (line: string) => codesOf(line).join(","),
      collapse: (line: string) => collapse(line, codesOf),
      count: (line: string) => String(codesOf(line).length),
      repeat: (line: string) => codesOf(line) && Array(count).fill(line).join(","),
      guess: (line: string) => line.split(lines.delimiter).map((cell, at) => known[at] || guessCode(cell)).join(","),
    }[operation];
    const results = stream.map(RESULT, (batch) => {
      const texts = batch.reshape(RESULT, [lines.join(batch)]).strings(0).map((line, row) => {
        try {
          return /^\s*(#|$)/.test(line) ? "" : apply(operation === "guess" ? line : line.trim());
        } catch (error) {
          throw error instanceof UsageError ? batch.error(error.message, row, undefined, error.details.hint) : error;
        }
      });
      return batch.reshape(RESULT, [texts]).take(Int32Array.from(texts.keys()).filter((row) => texts[row] !== ""));
    });
    return results.derive(RESULT, results, textWriting());
  },
});

/** Strings are left as they were written. */
function collapse(format: string, codesOf: (format: string) => string[]): string {
  const runs: { code: string; count: number }[] = [];
  for (const codes of format.replace(/^%/, "").split(/[,%]/).map(codesOf)) {
    const [code] = codes, last = runs.at(-1);
    if (last?.code === code && !code.startsWith("s")) last.count += codes.length;
    else runs.push({ code, count: codes.length });
  }
  return runs.map(({ code, count }) => count > 1 ? `${count}${code}` : code).join(",");
}

function guessCode(cell: string): string {
  const type = guessType(cell);
  if (type === "string") return `s[${Math.max(new TextEncoder().encode(cell).length, 1)}]`;
  return type === "time" ? "t" : type === "int64" && (Number(cell) | 0) === Number(cell) ? "i" : "d";
}
