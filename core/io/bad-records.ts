import { counted, InputError } from "../base/errors.ts";
import type { ReadOptions } from "./options.ts";

const MOST_NAMED = 3;

/** An error, or just what one would say: making one takes longer than reading a row. */
export type Complaint = Pick<InputError, "message" | "details">;

/** Does what `onError` says with the records that a reader finds at fault, and keeps count. */
export class BadRecords {
  #count = 0;

  constructor(private readonly source: string | undefined, private readonly options: ReadOptions) {}

  /** Throws `error`, or says whether its record is kept. `written` gives the record's text. */
  handle(error: Complaint, written: () => string): boolean {
    const { onError = "fail", warn, reject } = this.options, { at = {} } = error.details;
    if (onError === "fail") throw new InputError(error.message, error.details);
    if (this.#count++ < MOST_NAMED) warn?.(`${error.message}; ${onError === "keep" ? "kept" : "skipped"}`, at);
    reject?.(written(), error.message, at);
    return onError === "keep";
  }

  finish(): void {
    const count = this.#count, { onError, warn } = this.options;
    this.#count = 0;
    if (count === 0) return;
    warn?.(`${onError === "keep" ? "Kept" : "Skipped"} ${counted(count, "bad row")}`, {
      source: this.source,
    });
  }
}
