import { quoted, UsageError } from "../../base/errors.ts";
import { type Limits, limitsOf } from "../../base/limits.ts";
import type { FieldType } from "../../values/types.ts";
import type { Field } from "../../vector/schema.ts";

/** One field of a fixed-width record. `code` is its item in a format string, such as `d` or `s[8]`. */
export interface BinaryField {
  readonly code: string;
  readonly type: FieldType;
  readonly offset: number;
  readonly size: number;
}

/** Records are packed with no padding, little-endian. */
export interface BinaryLayout {
  readonly fields: readonly BinaryField[];
  readonly recordBytes: number;
}

/** The int64 that stands for no time in a `t`, and in the seconds of an `lt`. */
export const NO_TIME = -(2n ** 63n);

/** Names the bytes of packed records, for a block that holds them. */
export const PACKED = "packed";

const CODES = new Map<string, [FieldType, number]>([
  ["b", ["int8", 1]],
  ["ub", ["uint8", 1]],
  ["w", ["int16", 2]],
  ["uw", ["uint16", 2]],
  ["i", ["int32", 4]],
  ["ui", ["uint32", 4]],
  ["l", ["int64", 8]],
  ["ul", ["uint64", 8]],
  ["f", ["float32", 4]],
  ["d", ["float64", 8]],
  ["t", ["time", 8]],
  ["lt", ["time", 12]],
  ["c", ["string", 1]],
]);

/** Reads a format string such as `t,3d,s[32]` or `%t%d`. */
export function parseBinaryFormat(format: string, givenLimits?: Partial<Limits>): BinaryLayout {
  const limits = limitsOf(givenLimits);
  const fields: BinaryField[] = [];
  let offset = 0;
  for (const item of format.replace(/^%/, "").split(/[,%]/)) {
    const [, repeat, code, textBytes] = /^(\d*)(s\[(\d+)\]|[a-z]+)$/.exec(item) ?? [];
    const [type, size] = textBytes ? ["string" as const, Number(textBytes)] : CODES.get(code) ?? [];
    const count = repeat ? Number(repeat) : 1;
    if (!type || !size || count === 0) {
      throw new UsageError(`${quoted(item)} is not an item of a binary format, in ${quoted(format)}`, {
        hint: `An item is an optional count, then one of ${[...CODES.keys()].join(" ")} s[N]`,
      });
    }
    if (fields.length + count > limits.maxColumns) {
      throw new UsageError(`The binary format has more than ${limits.maxColumns} fields`, {
        hint: "Raise the limit with --max-columns",
      });
    }
    for (let i = 0; i < count; i++, offset += size) fields.push({ code, type, offset, size });
  }
  if (offset <= limits.maxRecordBytes) return { fields, recordBytes: offset };
  throw new UsageError(`A record of this binary format is longer than ${limits.maxRecordBytes} bytes`, {
    hint: "Raise the limit with --max-record-bytes",
  });
}

/** The item of a format string that holds a field, if its type has a fixed width. */
export function binaryCodeOf({ type, binary }: Field): string | undefined {
  return binary ??
    [...CODES].find(([code, [held]]) => held === (type === "bool" ? "uint8" : type) && code !== "c")?.[0];
}
