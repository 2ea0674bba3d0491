import { joinBytes } from "../../core/base/cells.ts";
import type { ReadOptions } from "../../core/mod.ts";
import { run, type Source } from "./scan.ts";

export interface CheckOptions extends ReadOptions {
  /** A Table Schema, or the path of one. */
  schema?: string | object;
  /** Expressions that each record must meet. */
  rules?: readonly string[];
}

/** What `tk check --report json` prints. */
export interface CheckReport {
  valid: boolean;
  /** All are counted, but only the first 1,000 are listed. */
  errorCount: number;
  errors: {
    type: string;
    file: string;
    line: number | null;
    row: number | null;
    fieldName: string | null;
    cell: string | null;
    message: string;
  }[];
}

/** Checks a table or a Data Package. Faults in the data are reported, and a bad schema is thrown. */
export async function check(
  source: Source,
  { schema, rules = [], ...reading }: CheckOptions = {},
): Promise<CheckReport> {
  const inline = typeof schema === "object" ? { "schema.json": JSON.stringify(schema) } : undefined;
  const command = [
    "check",
    "--report=json",
    ...schema === undefined ? [] : [`--schema=${inline ? "inline:schema.json" : schema}`],
    ...rules.map((rule) => `--rule=${rule}`),
  ];
  const { output } = await run({ source, commands: [command], reading, inline });
  return JSON.parse(new TextDecoder().decode(joinBytes(output)));
}
