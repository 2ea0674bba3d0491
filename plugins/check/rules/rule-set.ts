import { type Context, printable, type Schema, UsageError } from "tk";
import { loadParser } from "tk/internal";
import type { BoundColumn } from "../cells/columns.ts";
import type { FileLog } from "../findings.ts";
import type { Rows } from "../rows.ts";
import { type DeclaredRule, located, withName } from "./declared.ts";
import { operandSchema } from "./operands.ts";
import { findPluginCall, type PluginCall } from "./plugin-call.ts";
import { type RowRule, startExpression, startPluginRule } from "./row-rule.ts";
import { TableRule } from "./table-rule.ts";
import { Tolerance } from "./tolerance.ts";

export type RuleHost = Pick<Context, "host" | "reading">;

interface Entry {
  readonly declared: DeclaredRule;
  readonly call?: PluginCall;
  readonly tolerance?: Tolerance;
}

/** What concerns a whole file is listed after its records. */
const AT_THE_END = Number.MAX_SAFE_INTEGER;
const DASHED_NAME = /^\s*[a-z]\w*(?:-\w+)+\s*(?:\(.*\))?\s*$/is;

/** All the rules of one table, from its first file to its last. */
export class RuleSet {
  /** Table rules that some records were kept from, so that their result would mislead. */
  readonly #incomplete = new Set<TableRule>();

  private constructor(
    private readonly entries: readonly Entry[],
    private readonly tableRules: readonly TableRule[],
    private readonly host: RuleHost,
  ) {}

  /** Refuses a rule that cannot be parsed, whether or not there will be a file to try it on. */
  static async create(
    table: { rules: readonly DeclaredRule[]; tableRules: readonly DeclaredRule[] },
    host: RuleHost,
  ): Promise<RuleSet> {
    const entries: Entry[] = [], tableRules: TableRule[] = [];
    for (const declared of table.rules) {
      const { text, mostly } = declared;
      await located(declared, async () => {
        const call = await findPluginCall(text, host.host);
        if (!call) (await loadParser()).parseExpression(text, host.reading);
        entries.push({ declared, call, tolerance: mostly === undefined ? undefined : new Tolerance(declared, mostly) });
      });
    }
    for (const rule of table.tableRules) {
      tableRules.push(await located(rule, () => TableRule.create(rule, host.reading)));
    }
    return new RuleSet(entries, tableRules, host);
  }

  /** Whether one thread must see every record, in order. */
  get hasState(): boolean {
    return this.tableRules.length > 0 || this.entries.some(({ call, tolerance }) => call || tolerance);
  }

  /** Starts on a file. One that lacks a column has failed already, so its rules wait, unless a baseline may pass that. */
  async start(
    columns: Schema,
    bound: readonly BoundColumn[],
    log: FileLog,
    lacksColumn: boolean,
  ): Promise<{ check(rows: Rows): Promise<void>; end(): Promise<void> }> {
    const input = { name: log.summary.file, schema: operandSchema(columns, bound), bound };
    async function attempt<Run>(declared: DeclaredRule, start: () => Promise<Run>): Promise<Run | undefined> {
      if (lacksColumn && (!log.hasBaseline || columns.length === 0)) return undefined;
      try {
        return await located(declared, start);
      } catch (error) {
        if (lacksColumn && error instanceof UsageError) return undefined;
        throw error;
      }
    }
    const runs: (Entry & { run: RowRule })[] = [], adders: ((batch: Rows["batch"]) => void)[] = [];
    for (const entry of this.entries) {
      const { declared, call } = entry;
      const run = await attempt(
        declared,
        () =>
          call
            ? startPluginRule(declared, input, call)
            : startExpression(declared, input, this.host.reading).catch((error) => {
              throw withPluginHint(error, declared.text);
            }),
      );
      if (run) runs.push({ ...entry, run });
    }
    for (const rule of this.tableRules) {
      const add = await attempt(rule.declared, () => rule.start(input));
      if (add) adders.push(add);
      else if (columns.length > 0) this.#incomplete.add(rule);
    }
    return {
      async check(rows): Promise<void> {
        for (const { declared, run, tolerance } of runs) {
          const { asked, faults } = await run.check(rows.batch);
          if (tolerance) tolerance.add(rows, log, asked, faults);
          else for (const fault of faults) rows.reportBroken(declared, fault);
        }
        for (const add of adders) add(rows.batch);
      },
      async end(): Promise<void> {
        for (const { declared, run } of runs) {
          for (const { column, message } of await run.end?.() ?? []) {
            const fieldName = column === undefined ? undefined : input.schema[column].name;
            // A report names the field only of an error that has a row.
            const details = column === undefined
              ? { message }
              : { field: column + 1, fieldName, message: `${printable(fieldName!)}: ${message}` };
            log.add("table-constraint", AT_THE_END, () => ({ ...details, content: [message] }), declared);
          }
        }
      },
    };
  }

  /** `isWhole` says that every file was read to its end. What concerns them all is reported on the first. */
  async finish(logs: readonly FileLog[], isWhole: boolean): Promise<void> {
    for (const { tolerance } of this.entries) tolerance?.finish();
    for (const rule of this.tableRules) {
      if (!isWhole || this.#incomplete.has(rule)) continue;
      const { declared } = rule, fault = await located(declared, () => rule.finish());
      if (fault === undefined) continue;
      const message = withName(logs.length > 1 ? `${fault} in ${logs.length} files` : fault, declared.name);
      logs[0].add("table-constraint", AT_THE_END, () => ({ message }), declared);
    }
  }
}

/** Without its plugin, `day-of-rest` is a subtraction of columns that are not there. */
function withPluginHint(error: unknown, text: string): unknown {
  if (!(error instanceof UsageError) || !DASHED_NAME.test(text)) return error;
  const hint = "If this names a plugin's rule, load that plugin with --plugin or --lock";
  return new UsageError(error.message, { ...error.details, hint });
}
