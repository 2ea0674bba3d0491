/** What expressions do with a cell that is a list. */

import { CellsBuilder, cellText, Literal } from "../base/cells.ts";
import { quoted } from "../base/errors.ts";
import { PLAIN_FORMAT } from "../values/column-format.ts";
import { compareNumerics, type Numeric } from "../values/decimal.ts";
import { isList, itemsOf } from "../values/lists.ts";
import { readNumberCell } from "../values/number-cell.ts";
import type { Batch } from "../vector/batch.ts";
import { type BoundExpression, shared } from "./bound.ts";
import { sourcesOfAny } from "./column-format.ts";
import { convert } from "./convert.ts";
import type { Span } from "./span.ts";
import { type Flags, type Numbers, scalarReader, type Texts, textsOfCells } from "./vectors.ts";

/** What `ofText` gives, but for each cell that is a list what `ofList` does. */
function exceptLists<Result extends Numbers | Flags>(
  subject: BoundExpression,
  ofText: (text: BoundExpression<Texts>) => BoundExpression,
  ofList: (batch: Batch) => (items: NonNullable<ReturnType<typeof itemsOf>>, row: number) => number,
): BoundExpression<Result> {
  const text = shared(convert(subject, "text")) as BoundExpression<Texts>,
    plain = ofText(text) as BoundExpression<Result>;
  function run(batch: Batch): Result {
    const result = plain.run(batch), cells = text.run(batch).cells();
    if (!cells.literals) return result;
    const values = result.values.slice(), compute = ofList(batch);
    for (let row = 0; row < values.length; row++) {
      if (isList(cells, row)) values[row] = compute(itemsOf(cells, row)!, row);
    }
    return { ...result, values };
  }
  return { ...plain, run };
}

/** Marks a term's texts, each a JSON array of strings, as lists. */
export function asLists(term: BoundExpression): BoundExpression {
  const run = (batch: Batch): Texts =>
    textsOfCells({ ...(term.run(batch) as Texts).cells(), literals: new Uint8Array(batch.length).fill(Literal.json) });
  return { ...term, logical: { kind: "list", members: [{ name: "item", type: "string" }] }, run };
}

export function lengthOf(
  subject: BoundExpression,
  ofText: (text: BoundExpression) => BoundExpression,
): BoundExpression {
  return exceptLists(subject, ofText, () => (items) => items.length);
}

/** `item in subject`. A number is looked for by value, and anything else as text. */
export function isItemOf(
  item: BoundExpression,
  subject: BoundExpression,
  ofText: (text: BoundExpression) => BoundExpression,
): BoundExpression<Flags> {
  const wanted = item.type === "number" ? item : convert(item, "text");
  return exceptLists<Flags>(subject, ofText, (batch) => {
    const read = scalarReader(wanted.type, wanted.run(batch));
    return (items, row) => {
      const value = read(row);
      if (typeof value === "string" || value === null) return +items.some(({ text = "" }) => text === (value ?? ""));
      return +items.some(({ text = "" }) =>
        compareNumerics(readNumberCell(text, PLAIN_FORMAT).value, value as Numeric) === 0
      );
    };
  });
}

/** `subject[index]`, from 0, or from the end if negative. Null if there is no such item. */
export function itemAt(at: Span, subject: BoundExpression, indexTerm: BoundExpression): BoundExpression {
  const lists = convert(subject, "text"), index = convert(indexTerm, "number");
  function run(batch: Batch): Texts {
    const cells = lists.run(batch).cells(),
      { values, nulls } = index.run(batch),
      texts = new CellsBuilder(batch.length);
    let literals: Uint8Array | undefined;
    for (let row = 0; row < batch.length; row++) {
      const isNull = cells.starts[row] === cells.ends[row] || cells.nulls?.[row] || nulls?.[row];
      const items = isNull ? [] : itemsOf(cells, row);
      if (!items) {
        const hint = "For a part of text, use substr(x, start, length) or split_part(x, separator, n)";
        throw batch.error(`Expected a list, found ${quoted(cellText(cells, row))}`, row, subject.column, hint);
      }
      if (!isNull && !Number.isInteger(values[row])) {
        throw batch.error(`Expected a whole number, found ${values[row]}`, row);
      }
      const { text, isString } = items.at(values[row]) ?? {};
      if (text === undefined) texts.pushNull();
      else texts.pushText(text);
      if (text !== undefined && !isString) (literals ??= new Uint8Array(batch.length))[row] = Literal.json;
    }
    return textsOfCells({ ...texts.finish(), literals });
  }
  // The pieces of a cell are written as the cell is, and JSON's numbers in one way.
  const hasPieces = subject.logical?.kind === "list" && subject.logical.members[0].type === "string";
  return { at, type: "text", sources: hasPieces ? sourcesOfAny([subject]) : undefined, run };
}
