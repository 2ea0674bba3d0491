/** tk's fields as Arrow's. */

import type { FieldType } from "tk";
import { fixedWidth, type Logical, type Member } from "../shared/logical.ts";
import * as arrow from "./library.ts";

type ArrowField = arrow.ArrowSchema["fields"][number];

const UUID_EXTENSION = new Map([["ARROW:extension:name", "arrow.uuid"], ["ARROW:extension:metadata", ""]]);

export function arrowSchema(fields: readonly Member[]): arrow.ArrowSchema {
  return { fields: fields.map(arrowField) };
}

/** The message that starts a stream. */
export function schemaMessage(fields: readonly Member[]): Uint8Array {
  const sink = new arrow.MemorySink(), builder = new arrow.Builder(sink);
  arrow.writeMessage(builder, arrow.MessageHeader.Schema, arrow.encodeSchema(builder, arrowSchema(fields)), 0);
  return sink.finish();
}

function arrowField({ name, type, logical, required }: Member): ArrowField {
  const metadata = logical?.kind === "uuid" ? UUID_EXTENSION : undefined;
  return arrow.field(name, logical ? logicalType(logical) : plainType(type), !required, metadata);
}

function plainType(type: FieldType): arrow.DataType {
  if (type === "time") return arrow.timestamp(arrow.TimeUnit.MICROSECOND, "UTC");
  const [, unsigned, bits] = /^(u?)int(\d+)$/.exec(type) ?? [];
  if (bits) return arrow.int(Number(bits) as 8, !unsigned);
  const { utf8: string, binary: bytes, bool, float32, float64 } = arrow;
  return { string, bytes, bool, float32, float64 }[type as "string"]();
}

function logicalType(logical: Logical): arrow.DataType {
  const unit = ("digits" in logical ? logical.digits / 3 : 0) as 0 | 1 | 2 | 3;
  switch (logical.kind) {
    case "date":
      return arrow.dateDay();
    case "timestamp":
      return arrow.timestamp(unit, logical.zone);
    case "clock":
      return arrow.time(unit);
    case "duration":
      return arrow.duration(unit);
    case "decimal":
      return arrow.decimal(logical.precision, logical.scale, 8 * fixedWidth(logical) as 128 | 256);
    case "uuid":
      return arrow.fixedSizeBinary(fixedWidth(logical));
    case "list":
      return arrow.list(arrowField(logical.members[0]));
    case "struct":
      return arrow.struct(logical.members.map(arrowField));
    case "map":
      return arrow.map(arrowField({ ...logical.members[0], required: true }), arrowField(logical.members[1]));
  }
}
