import { cellText } from "../../core/base/cells.ts";
import { InputError } from "../../core/base/errors.ts";
import { Batch, textSchema } from "../../core/mod.ts";
import type { ColumnFormat } from "../../core/values/column-format.ts";
import { readTimes } from "../../core/values/from-text.ts";
import { itemsOf } from "../../core/values/lists.ts";
import { readNumberCell } from "../../core/values/number-cell.ts";
import { borrowNumbers } from "../../core/values/numbers.ts";
import { withTimes } from "../../core/values/order.ts";
import type { Random } from "./shared/random.ts";

const PIECES = [
  ..."0123456789.,-+()%$€ :/TZe'[]\"\\−",
  ...[
    "12",
    "31",
    "2024",
    "1.200",
    "EUR",
    "NA",
    "PM",
    "März",
    "CST",
    "24:00",
    "+02:00",
    "2024-03-31",
    "99999999999999999",
  ],
];
const FORMATS: ColumnFormat[] = [
  { decimal: ".", decimalBasis: "own", content: "values" },
  { decimal: ",", decimalBasis: "given", content: "values", zone: "Europe/Berlin" },
  { decimalBasis: "assumed", content: "values", dateFormat: "dmy", century: 1900 },
];

/** One cell as a number, a date and a list. The kernel's number must be its twin's. */
export default function (random: Random): void {
  const text = Array.from({ length: 1 + random.below(7) }, () => random.pick(PIECES)).join("");
  // After a long cell, since the kernel leaves the first 16 bytes of a column to a slower path.
  const cells = Batch.of(textSchema(["x"]), [["", `${"0".repeat(15)}1`, text]]).slice(2).cells(0),
    format = random.pick(FORMATS);
  try {
    itemsOf(cells, 0);
    const numbers = borrowNumbers(cells, format, true), { kind, value } = readNumberCell(cellText(cells, 0), format);
    if (numbers.kinds[0] !== kind || !Object.is(numbers.values[0], Number(value))) {
      throw new Error(`The kernel and its twin disagree on ${JSON.stringify(text)}`);
    }
    withTimes(numbers, cells, format, "order");
    readTimes(cells, format);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}
