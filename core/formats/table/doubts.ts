/** What may be wrong with taking one row for the header and all those after it for records. */

import { counted, quoted } from "../../base/errors.ts";
import type { ReadOptions } from "../../io/options.ts";
import { headerRowCount } from "./fast-checks.ts";
import { isBalance } from "./footer.ts";
import { MOST_UNIT_ROWS, recordsUnder } from "./header.ts";
import { hasDistinctCells, hasNames, hasUnits, isUnit, isYear, namesValues, weigh } from "./names.ts";
import { columnKinds, filledCells, haveSameCells, isValue, kindsOf, type Note } from "./rows.ts";
import type { TableRow } from "./rows.ts";

const MOST_ROWS_ABOVE_RIVAL = 12;
/** What a record may say in place of a value. */
const NO_VALUE = /^(unknown|pending|missing|error|closed|tb[acd]|no data|not \w+|-?inf(inity)?|[<>]=? ?[\d.,]+)$/i;

/** `rows` start with the header. `linesAbove` is what makes a row's `line` the number of lines above it. */
export function doubtHeader(rows: readonly TableRow[], options: ReadOptions, linesAbove: number): Note | undefined {
  const [header] = rows;
  if (!header || headerRowCount(options) === 0 || options.headerRows !== undefined || options.onFault) return undefined;
  if (options.skipAfterHeader !== undefined) return undefined;
  const skipTo = (row: TableRow): string => `--skip-lines ${row.line + linesAbove}`;
  const body = rows.filter((row) => !haveSameCells(row, header)), count = countUnitRows(header, body);
  if (count > 0) {
    const [subject, them] = count === 1 ? ["This row looks", "it"] : [`${count} rows from here look`, "them"];
    const message = `${subject} like units or more names; --skip-after-header ${count} drops ${them}, ` +
      `and --header-rows ${count + 1} joins ${them} to the names` +
      (hasUnits(body[0]) ? "" : `. If this is the header, give ${skipTo(body[0])}`);
    return { message, line: body[0].line };
  }
  const rival = options.skipLines === undefined ? findRival(body) : undefined;
  if (rival) {
    const message = `This row looks like the header, but is read as a record; ${skipTo(rival)} starts the table here`;
    return { message, line: rival.line };
  }
  if (looksLikeRecord(header, recordsUnder(rows, 0))) {
    const message = "The first row looks like a record, but is read as the header; give --no-header if it is one, " +
      "or --header-rows 1 if not";
    return { message, line: header.line };
  }
  const balance = body[0]?.cells.find(isBalance);
  if (balance && body.length > 1 && !body[1].cells.some(isBalance)) {
    const message = `This row looks like a balance (${quoted(balance)}), and is read as a record; ` +
      "--skip-after-header 1 drops it";
    return { message, line: body[0].line };
  }
}

export function looksLikeRecord(row: TableRow, records: readonly TableRow[]): boolean {
  const { names, values } = weigh(row, records), kinds = kindsOf(row);
  if (records.length === 0) return values > 0;
  const columns = columnKinds(records);
  // One odd cell, such as "Pending" for a date, does not make a header of a row whose others fit.
  const fits = kinds.filter((kind, column) => isValue(kind) && kind === columns[column]);
  return values > 0 && fits.length > 0 && (names === 0 || fits.includes("date") && values > names);
}

function countUnitRows(header: TableRow, body: readonly TableRow[]): number {
  const most = Math.min(MOST_UNIT_ROWS, body.length - 1);
  for (let count = most; count > 0; count--) {
    const records = recordsUnder(body, count - 1);
    if (body.slice(0, count).every((row) => isUnitRow(row, records))) return count;
  }
  if (most < 1) return 0;
  // Under names that repeat, or that have gaps after them, the next row may tell the columns apart.
  const groups = header.cells.filter((cell, column) => cell !== "" && header.cells[column + 1] === "").length;
  const isGrouped = groups > 1 || !hasDistinctCells(header) || groups === 1 && header.cells[0] === "";
  if (!isGrouped || body[0].filled < header.filled - 1) return 0;
  const records = recordsUnder(body, 0);
  const isNamed = body[0].cells.every((cell, column) => kindsOf(body[0])[column] !== "number" || isYear(cell));
  if (isNamed && namesValues(body[0], records) && weigh(body[0], records).names > 1) return 1;
  return Number(
    groups > 1 && hasNames(body[0]) && body[0].filled === header.width && !columnKinds(records).some(Boolean),
  );
}

/** Whether a row has words where the records have values, and not as a record might say "unknown". */
function isUnitRow(row: TableRow, records: readonly TableRow[]): boolean {
  const columns = columnKinds(records), kinds = kindsOf(row);
  const isOnlyWord = (column: number): boolean => !records.some((record) => kindsOf(record)[column] === "text");
  const words = row.cells.filter((cell, column) =>
    columns[column] && kinds[column] === "text" && !NO_VALUE.test(cell.trim()) && (isUnit(cell) || isOnlyWord(column))
  );
  const units = words.filter(isUnit).length, values = kinds.filter(isValue).length;
  if (kinds.some((kind, column) => isValue(kind) && !columns[column])) return false;
  if (words.length <= values || values > 0 && units === 0) return false;
  return 2 * units >= words.length || records.length > 1 && row.width > 1;
}

/** A row further down that would make a better header. */
function findRival(body: readonly TableRow[]): TableRow | undefined {
  return body.slice(0, MOST_ROWS_ABOVE_RIVAL).find((row, at) => {
    const records = recordsUnder(body, at);
    if (at === 0 || records.length < 2 || !hasNames(row) || !hasDistinctCells(row)) return false;
    const { names } = weigh(row, records);
    return names > 1 && filledCells(row).length >= records[0].filled && weigh(records[0], records).names === 0;
  });
}

/** For a first row that is narrower than the rows under it, which only `count` would read on from. */
export function doubtWidth([header, ...body]: readonly TableRow[], linesAbove: number): Note | undefined {
  const last = body.at(Math.min(body.length - 1, MOST_ROWS_ABOVE_RIVAL));
  const wider = body.filter((row) => row.usedWidth > header.width);
  if (!last || wider.length < Math.max(2, 0.8 * body.length)) return undefined;
  // Names that are only one too few are a header that has lost a cell.
  if (header.width > 1 && header.width === last.width - 1 && hasNames(header)) return undefined;
  const start = wider.find((row) => row.width === last.width) ?? wider[0];
  const message = `The first row has ${counted(header.width, "cell")}, and most rows have more; ` +
    `if it is a title, give --skip-lines ${start.line + linesAbove}${
      looksLikeRecord(start, wider.slice(-1)) ? " and --no-header" : ""
    }`;
  return { message, line: header.line };
}
