import { quoted } from "../base/errors.ts";
import { PLAIN_FORMAT } from "../values/column-format.ts";
import { NumberKind, readNumberCell } from "../values/number-cell.ts";
import { readTimeCell } from "../values/time-cell.ts";
import { formatValue } from "../values/to-text.ts";
import { formatZonedTime, zoneOf } from "../values/zones.ts";
import type { Batch } from "../vector/batch.ts";
import { type BoundExpression, constantTerm, eachRow, readColumn } from "./bound.ts";
import { formattedCells } from "./column-format.ts";
import { errorAt, spanText } from "./span.ts";
import type { Flags, Numbers, Numeric, Scalar, Texts, Type } from "./vectors.ts";

type VectorOf<Wanted extends Type> = Wanted extends "text" | "null" ? Texts : Wanted extends "bool" ? Flags : Numbers;

const DESCRIPTIONS: Record<Type, string> = {
  number: "a number",
  time: "a time",
  duration: "a duration",
  bool: "true or false",
  text: "text",
  null: "null",
};

/** The term as another type. What can never be read so is an error now; a cell that cannot, when it is met. */
export function convert<Wanted extends Type>(term: BoundExpression, wanted: Wanted): BoundExpression<VectorOf<Wanted>> {
  return { ...converted(term, wanted), zone: term.zone } as BoundExpression<VectorOf<Wanted>>;
}

function converted(term: BoundExpression, type: Type): BoundExpression {
  const { at, column } = term;
  if (term.type === type) return term;
  if (term.constant === null || term.type === "null") return constantTerm(at, type, null);
  if (term.type === "text") return fromText(term, type);
  if (type === "text") {
    const isPrinted = term.type === "time" && term.zone !== undefined && !term.isDate;
    if (column !== undefined && !isPrinted) {
      return {
        at,
        type,
        column,
        run: (batch) => readColumn(batch, column, type),
      };
    }
    const format = (value: Scalar): string =>
      term.type === "time" ? formatZonedTime(BigInt(value as bigint), zoneOf(term.zone)) : formatValue(value, "string");
    return term.constant === undefined
      ? eachRow(at, type, [term], format)
      : constantTerm(at, type, format(term.constant));
  }
  if (term.type === "time" || type === "time") {
    const hint = "epoch(t) gives the seconds since 1970, and from_epoch(n) the time";
    throw errorAt(at, `Expected ${DESCRIPTIONS[type]}, found ${DESCRIPTIONS[term.type]}`, hint);
  }
  if (type === "bool") return eachRow(at, type, [term], (value: Numeric) => Number(value) !== 0);
  if (term.type === "bool") return { ...eachRow(at, type, [term], Number), integer: true };
  return { ...term, type };
}

function fromText(term: BoundExpression, type: Type): BoundExpression {
  const { at, constant, column, zone, sources } = term;
  if (typeof constant !== "string") {
    return term.readAs?.(type) ??
      { at, type, column, sources, run: (batch) => readColumn(...asColumn(term, batch), type, zone) };
  }
  const value = readConstant(constant, type, zone);
  if (value !== undefined) return constantTerm(at, type, value);
  const hint = { time: "Write it like 2024-03-31 or 2024-03-31T14:30:00Z", number: "To join text, use concat(a, b)" };
  throw errorAt(
    at,
    `Expected ${DESCRIPTIONS[type]}, found ${quoted(constant)}`,
    term.namesColumn ? "Quotes make text; put a column's name in `backticks`" : hint[type as keyof typeof hint],
  );
}

/** Text from the expression itself as another type, or undefined if it is none. */
export function readConstant(text: string, type: Type, zone?: string): Scalar | undefined {
  if (text === "") return null;
  if (type === "time") return readTimeCell(text, { ...PLAIN_FORMAT, zone }, "summary");
  if (type === "bool") return /^(?:true|1)$/i.test(text) ? true : /^(?:false|0)$/i.test(text) ? false : undefined;
  const { kind, value } = readNumberCell(text, PLAIN_FORMAT);
  return kind === NumberKind.text ? undefined : kind === NumberKind.empty ? null : value;
}

/** Text as a column of a batch, which can read it as other types. Computed text is named by its expression. */
export function asColumn(term: BoundExpression, batch: Batch): [Batch, number] {
  if (term.column !== undefined) return [batch, term.column];
  return [batch.reshape([{ name: spanText(term.at), type: "string" }], [formattedCells(term, batch)]), 0];
}

/** The type in which values meet: text gives way to any other, and true and false to numbers. */
export function commonType(terms: readonly BoundExpression[]): Type {
  const order: Type[] = ["time", "duration", "number", "bool", "text"];
  return order.find((type) => terms.some((term) => term.type === type)) ?? "null";
}
