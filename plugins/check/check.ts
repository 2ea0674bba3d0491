import { type Context, defineCommand, type Profile, quoted, type ReadOptions, UsageError } from "tk";
import { flagName, isFile, readCsv } from "tk/internal";
import { Baseline } from "./baseline.ts";
import { Descriptor, isObject, MOST_DESCRIPTOR_BYTES, readDescriptor } from "./descriptor.ts";
import { Findings } from "./findings.ts";
import { gate, LOSSY_ERRORS } from "./gate.ts";
import { watchLineEnds } from "./line-ends.ts";
import { readPackage } from "./package/package.ts";
import { folderOf } from "./package/paths.ts";
import type { Part, Tap } from "./parts.ts";
import { declaredReading, NO_GUESSES } from "./reading.ts";
import { REPORTS } from "./reports/mod.ts";
import { readTableSchema } from "./table-schema/schema.ts";
import type { CountRange } from "./table.ts";
import { checkTables } from "./tables.ts";

const REPORT_BY_EXTENSION = new Map<unknown, string>([["json", "json"], ["sarif", "sarif"], ["xml", "junit"], [
  "md",
  "markdown",
], ["html", "html"]]);
const SCHEMA = "fields:\n  - { name: id, type: integer }\n  - { name: day, type: date }\nprimaryKey: id\n";

export default defineCommand({
  summary: "Check structure, types, keys and rules, and report each fault at its line",
  description: "Each FILE is a table, or a Data Package such as datapackage.json. The exit status is 0 if all is " +
    "valid, 1 if not, and 2 for a bad schema or call. Before `then`, and with no --report, it is a gate: it passes " +
    "the records on, and fails the run if they are invalid. docs/check.md says what is checked, and docs/ci.md has recipes.",
  input: "files",
  output: "text",
  describesInput: true,
  options: {
    schema: { type: "string", placeholder: "FILE", help: "A Table Schema, in JSON or YAML" },
    rule: { type: "string", many: true, placeholder: "EXPR", help: "What each record must meet, or a plugin's rule" },
    tableRule: {
      type: "string",
      many: true,
      placeholder: "EXPR",
      help: "What the whole table must meet, such as 'mean(x) < 5'",
    },
    profile: { type: "string", placeholder: "NAME", help: "rfc4180, reading-list, or one from a plugin" },
    rows: { type: "string", aliases: ["expect-rows"], placeholder: "COUNT", help: "Records expected: 5, 1.. or 1..9" },
    columns: { type: "string", aliases: ["expect-columns"], placeholder: "COUNT", help: "Columns expected, likewise" },
    report: {
      type: "string",
      choices: Object.keys(REPORTS),
      help: "The form of the report: by default text, or as the extension of -o says",
    },
    baseline: { type: "string", placeholder: "FILE", help: "Pass the errors that are recorded in this file" },
    updateBaseline: { type: "flag", help: "Record the errors of this run in the --baseline file" },
    maxErrors: { type: "integer", min: 0, default: 1000, help: "Most errors to list; all are counted" },
    skipErrors: { type: "string", many: true, placeholder: "TYPES", help: "Types of error to ignore" },
    pickErrors: { type: "string", many: true, placeholder: "TYPES", help: "The only types of error to report" },
  },
  needs: ({ options: { schema, baseline, updateBaseline }, files }) => ({
    read: [
      ...schema === undefined ? files.filter(mayBePackage).map((file) => folderOf(file) || ".") : [schema],
      ...baseline === undefined ? [] : [baseline],
    ],
    write: updateBaseline && baseline !== undefined ? [baseline] : [],
  }),
  parallel: true,
  examples: [
    { task: "Check the structure alone", args: [], stdin: "id,day\n1,2024-02-29\n", stdout: "Valid: 1 record\n" },
    {
      task: "Check types and a key against a schema",
      args: ["log.csv", "--schema", "log.yaml"],
      files: { "log.csv": "id,day\n1,2024-02-29\n01,2023-02-29\n", "log.yaml": SCHEMA },
      status: 1,
      stdout: `log.csv:3: type-error: day: Expected a date such as 2024-01-26, found "2023-02-29"
  3 | 01,2023-02-29
    |    ^^^^^^^^^^
log.csv:3: primary-key: The primary key (id) "01" is already in row 2
  3 | 01,2023-02-29
    | ^^

Invalid: 2 errors in 2 records
  1 primary-key
  1 type-error
`,
    },
    {
      task: "Hold each record to a rule, and annotate a pull request",
      args: ["--rule", "low <= high", "--report", "github"],
      stdin: "low,high\n1,2\n5,3\n",
      status: 1,
      stdout: '::error file=stdin,line=3,title=row-constraint::Expected low <= high, found low = "5", high = "3"\n' +
        "Invalid: 1 error in 2 records\n",
    },
    {
      task: "Hold the whole table to a rule",
      args: ["--table-rule", "mean(kg) < 3"],
      stdin: "kg\n2\n5\n",
      status: 1,
      stdout: 'stdin: table-constraint: Expected mean(kg) < 3, found mean(kg) = "3.5"\n\n' +
        "Invalid: 1 error in 2 records\n  1 table-constraint\n",
    },
  ],
  async run(context) {
    const { options } = context, host = context as unknown as Context;
    const isGate = context.host.hasNext && options.report === undefined;
    if (options.updateBaseline && options.baseline === undefined) {
      throw new UsageError("--update-baseline needs --baseline FILE");
    }
    if (options.updateBaseline && isGate) {
      throw new UsageError("A gate cannot take --update-baseline", {
        hint: "Run the check by itself to record its errors",
      });
    }
    const baseline = options.baseline === undefined
      ? undefined
      : await Baseline.open(options.baseline, options.updateBaseline, host);
    const findings = new Findings(
      options.maxErrors,
      options.pickErrors,
      options.skipErrors,
      isGate ? LOSSY_ERRORS : [],
      baseline,
    );
    const profile = options.profile === undefined ? undefined : await context.profile(options.profile);
    if (options.schema !== undefined && profile?.schema) {
      throw new UsageError(`The profile ${quoted(options.profile!)} has a schema, so it cannot take --schema`);
    }
    const descriptor = options.schema === undefined
      ? profile?.schema && new Descriptor(profile.schema, `profile ${options.profile}`)
      : await readDescriptor(await context.open(options.schema));
    const reading = { ...declaredReading(descriptor), ...profile?.reading, ...context.reading };
    const demands = {
      schema: descriptor && await readTableSchema(descriptor),
      rules: [...profile?.rules ?? [], ...options.rule].map((text) => ({ text })),
      tableRules: options.tableRule.map((text) => ({ text })),
      rowCount: countRange("--rows", options.rows),
      columnCount: countRange("--columns", options.columns),
    };
    async function check(file: string, tap?: Tap): Promise<void> {
      const dataPackage = await packageAt(file, options.schema !== undefined, host);
      const ofOneTable = dataPackage && (["schema", "profile", "rule", "tableRule", "rows", "columns"] as const)
        .find((option) => options[option]?.length);
      if (ofOneTable) {
        throw dataPackage.error(`A Data Package cannot take --${flagName(ofOneTable)}`, "Name one of its files");
      }
      if (dataPackage && tap) {
        throw dataPackage.error("A Data Package has no one table to pass on", "Check it by itself, then go on with &&");
      }
      const tables = dataPackage
        ? await readPackage(dataPackage, host)
        : [{ ...demands, parts: [{ ...partAt(file, reading, profile, host), tap }] }];
      await checkTables(tables, findings, host);
    }
    if (isGate) return await gate(host, { ...NO_GUESSES, ...reading, onFault(): void {} }, findings, check);
    for (const file of context.files) await check(file);
    if (options.updateBaseline) await baseline!.save(host);
    const outcome = findings.outcome();
    context.setStatus(outcome.total === 0 ? 0 : 1);
    const extension = /\.(\w+)$/.exec(context.writing.output ?? "")?.[1].toLowerCase();
    const report = options.report ?? REPORT_BY_EXTENSION.get(extension) ?? "text";
    return await REPORTS[report as keyof typeof REPORTS](outcome);
  },
});

function countRange(flag: string, text?: string): CountRange | undefined {
  if (text === undefined) return undefined;
  const [, least, dots, most] = /^(?=.*\d)(\d*)(?:(\.\.)(\d*))?$/.exec(text) ?? [];
  const range = [Number(least), dots ? Number(most || Infinity) : Number(least)] as const;
  if (range[0] <= range[1]) return range;
  throw new UsageError(`${flag} takes a count or a range, not ${quoted(text)}`, {
    hint: "Such as 5, 1.., ..9 or 1..9",
  });
}

function mayBePackage(file: string): boolean {
  return /\.(?:json|ya?ml)$/i.test(file) && !/^[a-z][a-z\d-]+:/.test(file);
}

/** A JSON file that is not named as a package is one if it is an object with `resources`. Otherwise it is data. */
async function packageAt(file: string, hasSchema: boolean, host: Context): Promise<Descriptor | undefined> {
  if (/(?:datapackage\.json|\.ya?ml)$/i.test(file) && host.reading.from === undefined) {
    if (mayBePackage(file)) return await readDescriptor(await host.open(file));
    throw new UsageError(`${quoted(file)} is not fetched: a Data Package is read from its folder`);
  }
  if (hasSchema || host.reading.from !== undefined || !mayBePackage(file) || !isFile(file)) return undefined;
  const source = await host.open(file), start = new Uint8Array(64);
  const opensObject = /^\s*\{/.test(new TextDecoder().decode(start.subarray(0, await source.read(start))));
  await source.close();
  if (!opensObject || !(source.size! <= MOST_DESCRIPTOR_BYTES)) return undefined;
  const descriptor = await readDescriptor(await host.open(file)).catch(() => undefined);
  return isObject(descriptor?.value) && Array.isArray(descriptor.value.resources) ? descriptor : undefined;
}

function partAt(address: string, reading: ReadOptions, profile: Profile | undefined, host: Context): Part {
  const lineEnding = profile?.lineEnding;
  const given = host.upstream ? host.host.sourceFiles : [];
  const names = (given.length > 0 ? given : [address]).map((file) => file === "-" ? "stdin" : file);
  return {
    file: names.join(", "),
    sourceFiles: host.upstream && names,
    reading,
    read: async (options, log) =>
      lineEnding === undefined || !log
        ? await host.read(address, options)
        : await readCsv(watchLineEnds(await host.open(address), lineEnding, log), options),
  };
}
