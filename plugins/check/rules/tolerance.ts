import type { Details, FileLog } from "../findings.ts";
import type { Rows } from "../rows.ts";
import type { DeclaredRule } from "./declared.ts";
import type { RuleFault } from "./row-rule.ts";

/** The failures of a rule with `mostly`, held back until the table's end shows whether they are too many. */
export class Tolerance {
  readonly #held: { log: FileLog; order: number; details: Details }[] = [];
  /** How many more failures each file has, which no report would have room for. */
  readonly #unlisted = new Map<FileLog, number>();
  #asked = 0;
  #failed = 0;

  constructor(private readonly rule: DeclaredRule, private readonly leastShare: number) {}

  add(rows: Rows, log: FileLog, asked: number, faults: readonly RuleFault[]): void {
    this.#asked += asked;
    // A plugin's rule may fault one record several times.
    this.#failed += new Set(faults.map(({ row }) => row)).size;
    for (const { row, column, message } of faults) {
      if (log.hasBaseline || this.#held.length <= log.mostListed) {
        this.#held.push({ log, order: rows.numberOf(row), details: rows.describe(row, column, message) });
      } else this.#unlisted.set(log, (this.#unlisted.get(log) ?? 0) + 1);
    }
  }

  finish(): void {
    const passed = this.#asked - this.#failed;
    if (this.#failed === 0 || passed / this.#asked >= this.leastShare) return;
    const percent = Number((100 * this.leastShare).toPrecision(12));
    const note = `; ${passed} of ${this.#asked} records pass, and ${percent}% must`;
    for (const { log, order, details } of this.#held) {
      log.add("row-constraint", order, () => ({ ...details, message: details.message + note }), this.rule);
    }
    for (const [log, count] of this.#unlisted) {
      // These sort after all that were held, so they are counted and never listed.
      for (let done = 0; done < count; done++) {
        log.add("row-constraint", Number.MAX_SAFE_INTEGER, () => ({ message: "" }), this.rule);
      }
    }
  }
}
