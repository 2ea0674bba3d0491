/** Whether a row holds names or values, judged by the records under it. */

import { columnKinds, filledCells, isValue, kindsOf, type TableRow } from "./rows.ts";

const UNIT = new RegExp(
  String.raw`^(?:[(\[].*[)\]]|.{0,8}[%°µμ²³‰$€£].{0,5}|[\w^*. -]{1,8}(?:\/[\w^*.]{1,6})+|` +
    String.raw`[kMGhcdmun]?(?:[gmlLstVAWJNKCF]|Pa|Hz|Wh|bar|mol|[Oo]hm)[23]?|deg ?[CF]?|` +
    "[Uu]nits?|min|sec|h|hours|days|years|ft|in|lbs?|mph|kn|pp[mb]|rpm|psi|dB|pcs|UTC|EUR|USD|GBP|CHF)$",
);

/** How many of a row's cells tell for each reading. */
export interface Evidence {
  /** Words over values, and years or dates over other numbers. */
  readonly names: number;
  /** Values like those under them. */
  readonly values: number;
}

export function weigh(row: TableRow, records: readonly TableRow[]): Evidence {
  const columns = columnKinds(records), isSeries = hasSeries(row, records);
  let names = 0, values = 0, years = 0;
  kindsOf(row).forEach((kind, column) => {
    const below = columns[column], hasYear = (record: TableRow): boolean => isYear(record.cells[column]);
    if (kind === "text" || kind === "date" && below === "number") names += Number(below !== undefined);
    else if (kind === "number" && isSeries) names++;
    else if (hasYear(row) && 2 * records.filter(hasYear).length <= records.length) years++;
    else if (isValue(kind)) values++;
  });
  // Beside other values, 2000 is an amount.
  return values > 0 ? { names, values: values + years } : { names: names + years, values };
}

/** Whether a row's numbers label columns, as years or 10, 20, 30 do, where those of the records run on no such way. */
function hasSeries(row: TableRow, records: readonly TableRow[]): boolean {
  const numbers = numbersOf(row);
  if (!runsOn(numbers, row) || kindsOf(row).includes("date")) return false;
  const below = records.map(numbersOf);
  if (2 * below.filter((others, at) => runsOn(others, records[at])).length >= Math.max(1, below.length)) return false;
  const hasLabel = !isValue(kindsOf(row)[0]);
  return hasLabel || numbers.every(isYear) ||
    numbers.every(Number.isInteger) && !below.flat().every(Number.isInteger);
}

function numbersOf(row: TableRow): number[] {
  const kinds = kindsOf(row);
  return row.cells.filter((_, column) => kinds[column] === "number").map(Number);
}

function runsOn(numbers: readonly number[], row: TableRow): boolean {
  const steps = numbers.slice(1).map((number, at) => number - numbers[at]);
  // Two numbers are too few to tell by, unless they are years, or pandas has numbered the columns.
  if (steps.length === 1) return steps[0] === 1 && (isYear(numbers[0]) || numbers[0] === 0 && row.cells[0] === "");
  return steps.length > 1 && steps.every((step) => step > 0 && (step === steps[0] || steps.length > 4));
}

/** Whether a row could be a header whatever is under it: mostly filled, and with words alone. */
export function hasNames(row: TableRow): boolean {
  return 2 * row.filled >= row.width && !kindsOf(row).some(isValue);
}

/** Whether a row has a name over some column of values, and no value. It is the best sign of a header. */
export function namesValues(row: TableRow, records: readonly TableRow[]): boolean {
  if (records.length === 0 || 2 * row.filled < row.usedWidth) return false;
  // Most rows that are asked about are records, and their own numbers show that.
  if (!numbersOf(row).every(isYear) && !runsOn(numbersOf(row), row)) return false;
  const { names, values } = weigh(row, records);
  return names > 0 && values === 0;
}

export function isYear(cell: string | number = ""): boolean {
  return /^\s*(1[89]|2[01])\d\d\s*$/.test(`${cell}`);
}

export function isUnit(cell: string): boolean {
  return UNIT.test(cell.trim());
}

export function hasUnits(row: TableRow): boolean {
  return 2 * filledCells(row).filter(isUnit).length >= row.filled;
}

export function hasDistinctCells(row: TableRow): boolean {
  const cells = filledCells(row);
  return new Set(cells).size === cells.length;
}
