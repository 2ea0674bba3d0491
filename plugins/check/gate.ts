import { type Batch, type Context, InputError, type ReadOptions, RecordStream } from "tk";
import { isFile, stackInputs } from "tk/internal";
import type { ErrorType, Findings } from "./findings.ts";
import type { Tap } from "./parts.ts";
import { textReport } from "./reports/text.ts";

/** A check reads on past these by dropping or changing data, so a gate cannot be told to skip them. */
export const LOSSY_ERRORS: readonly ErrorType[] = ["source-error", "encoding-error", "format-error", "extra-cell"];

/**
 * The records of `context.files`, passed on as `check` checks them. If they are invalid, the stream ends with an error.
 * What the next command leaves unread is still checked, before any output is put in place.
 */
export async function gate(
  context: Context,
  reading: ReadOptions,
  findings: Findings,
  check: (file: string, tap: Tap) => Promise<void>,
): Promise<RecordStream> {
  const { files, host } = context;
  const tables = files.map((file) => new CheckedTable((tap) => check(file, tap)));
  async function conclude(): Promise<void> {
    for (const table of tables) await table.finish(!host.hasLiveInput());
    const outcome = findings.outcome();
    if (outcome.total === 0) return;
    host.report(await textReport(outcome));
    throw new InputError("The records did not pass the check");
  }
  async function open(table: CheckedTable): Promise<RecordStream> {
    return await table.start() ?? (await conclude(), new RecordStream([], []));
  }
  const records = files.length === 1 ? await open(tables[0]) : await stackInputs(files.map((file, index) => {
    // A file is first opened only for its columns.
    let wantsColumns = isFile(file);
    return async () => {
      const canReopen = wantsColumns;
      wantsColumns = false;
      return { canReopen, records: await (canReopen ? context.read(file, reading) : open(tables[index])) };
    };
  }));
  async function* batches(): AsyncGenerator<Batch> {
    yield* records;
    await conclude();
  }
  host.beforeCommit(conclude);
  return new RecordStream(records.schema, batches(), { writing: records.hints.writing });
}

/** The check of one table, made to wait at each batch until the reader of that batch wants the next. */
class CheckedTable {
  #checking?: Promise<void>;
  #offered = Promise.withResolvers<Batch | undefined>();
  #wanted = Promise.withResolvers<boolean>();
  /** Once nothing takes the records any more: whether to go on checking them. */
  #goesOn?: boolean;

  constructor(private readonly check: (tap: Tap) => Promise<void>) {}

  /** Undefined if the table could not be opened. */
  start(): Promise<RecordStream | undefined> {
    const opened = Promise.withResolvers<RecordStream | undefined>();
    this.#checking = this.check({
      open: (schema, writing) => opened.resolve(new RecordStream(schema, this.#batches(), { writing })),
      pass: (batch) => {
        if (this.#goesOn !== undefined) return Promise.resolve(this.#goesOn);
        this.#wanted = Promise.withResolvers();
        this.#offered.resolve(batch);
        return this.#wanted.promise;
      },
    });
    this.#checking.then(() => opened.resolve(undefined), opened.reject);
    // `finish` throws what it failed with.
    this.#checking.catch(() => {}).then(() => this.#offered.resolve(undefined));
    return opened.promise;
  }

  /** With `toTheEnd` false, as for input that has no end, only the records so far are validated. */
  async finish(toTheEnd: boolean): Promise<void> {
    this.#wanted.resolve(this.#goesOn = toTheEnd);
    if (!this.#checking && toTheEnd) await this.start();
    await this.#checking;
  }

  async *#batches(): AsyncGenerator<Batch> {
    for (let batch; (batch = await this.#offered.promise);) {
      yield batch;
      this.#offered = Promise.withResolvers();
      this.#wanted.resolve(true);
    }
    await this.#checking;
  }
}
