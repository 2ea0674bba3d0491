import { CellsBuilder, encodeText } from "../../base/cells.ts";
import type { BatchStream } from "../../io/batch-stream.ts";
import { CellStyle, joinCells, type RecordPart, type RecordShape } from "../../io/join-cells.ts";
import type { WriteOptions } from "../../io/options.ts";
import { type Zone, zoneOf } from "../../values/zones.ts";
import type { Batch } from "../../vector/batch.ts";
import { roundingWarner } from "../../vector/rounding.ts";
import { distinctNames } from "../../vector/schema.ts";
import { type Members, nest } from "./nesting.ts";
import { jsonCells } from "./values.ts";

const LF = 10;

/** Writes one object a line: as JSON Lines, or with `asArray` as the items of one JSON array. */
export async function* writeJson(
  records: BatchStream,
  options: WriteOptions & { asArray?: boolean } = {},
): AsyncGenerator<Uint8Array | string, void> {
  const names = records.schema.map((field) => field.name), keys = distinctNames(names);
  const repeat = keys.findIndex((key, column) => key !== names[column]);
  if (repeat >= 0) {
    options.warn?.(`JSON keys cannot repeat, so column ${repeat + 1} is written as ${JSON.stringify(keys[repeat])}`);
  }
  const members = nest(records.schema, keys), opening = options.asArray ? ",\n" : "";
  const zone = zoneOf(options.zone);
  let started = false;
  const warnOfRounding = roundingWarner(options.warn);
  const times = records.schema.flatMap(({ type }, column) => type === "time" ? [column] : []);
  for await (const batch of records) {
    for (const column of times) warnOfRounding(batch, column, "time");
    for (
      const piece of joinCells(objectShape(batch, members, zone, opening, options.asArray ? "" : "\n"), batch.length)
    ) {
      // The first item has the array's bracket where the others have a comma.
      if (options.asArray && !started) piece[0] = "[".charCodeAt(0);
      started = true;
      yield piece;
    }
  }
  if (options.asArray) yield started ? "\n]\n" : "[]\n";
}

function objectShape(batch: Batch, members: Members, zone: Zone, before: string, after: string): RecordShape {
  const parts = Array.from(members, ([key, member], index) => ({
    prefix: encodeText(`${index === 0 ? `${before}{` : ","}${JSON.stringify(key)}:`),
    ...typeof member === "number" ? jsonCells(batch, member, zone) : nestedObjects(batch, member, zone),
  }));
  return { parts, suffix: encodeText(`${parts.length === 0 ? `${before}{` : ""}}${after}`) };
}

/** An object with nothing but nulls in it is null. */
function nestedObjects(batch: Batch, members: Members, zone: Zone): Omit<RecordPart, "prefix"> {
  const shape = objectShape(batch, members, zone, "", "\n"), objects = new CellsBuilder(batch.length);
  const isNull = (row: number): boolean =>
    shape.parts.every(({ cells, style }) => style === CellStyle.jsonLiteral && cells.starts[row] === cells.ends[row]);
  for (const piece of joinCells(shape, batch.length)) {
    for (let start = 0, end; (end = piece.indexOf(LF, start)) >= 0; start = end + 1) {
      objects.pushBytes(piece, start, isNull(objects.length) ? start : end);
    }
  }
  return { cells: objects.finish(), style: CellStyle.jsonLiteral };
}
