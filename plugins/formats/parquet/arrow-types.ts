// Parquet has no type for a duration, and no name for a timestamp's zone. Arrow's writers, which pandas and Polars use,
// keep them in an Arrow schema among the file's metadata.
import type { FileMetaData, SchemaElement } from "hyparquet/src/index.js";
import { bytesSource, type Limits } from "tk";
import type { ArrowSchema, DataType } from "../arrow/library.ts";
import { isNested, type Member } from "../shared/logical.ts";
import { duration, type Meaning, type SecondDigits, timestamp } from "../shared/meanings.ts";
import { SECOND_DIGITS } from "./types.ts";

const KEY = "ARROW:schema";

/** The metadata for a file of these fields, if Parquet's own schema cannot say all. */
export async function arrowNote(fields: readonly Member[]): Promise<FileMetaData["key_value_metadata"]> {
  if (!fields.some(needsNote)) return undefined;
  const { schemaMessage } = await import("../arrow/schema.ts");
  return [{ key: KEY, value: schemaMessage(fields).toBase64() }];
}

function needsNote({ logical }: Member): boolean {
  if (isNested(logical)) return logical.members.some(needsNote);
  return logical?.kind === "duration" || (logical?.kind === "timestamp" && (logical.zone ?? "UTC") !== "UTC");
}

/** The leaves that only the Arrow schema gives the meaning of. */
export async function arrowMeanings(
  metadata: FileMetaData,
  limits: Limits,
  onNanoseconds: () => void,
): Promise<Map<SchemaElement, Meaning>> {
  const meanings = new Map<SchemaElement, Meaning>(), leaves = metadata.schema.filter(({ type }) => type !== undefined);
  const isBare = ({ type, logical_type, converted_type }: SchemaElement): boolean =>
    type === "INT64" && !logical_type && !converted_type;
  const stored = metadata.key_value_metadata?.find(({ key }) => key === KEY)?.value;
  const isInstant = ({ logical_type }: SchemaElement): boolean =>
    logical_type?.type === "TIMESTAMP" && logical_type.isAdjustedToUTC;
  if (!stored || !leaves.some((leaf) => isBare(leaf) || isInstant(leaf))) return meanings;
  const [{ messagesOf }, { Type }] = await Promise.all([import("../arrow/messages.ts"), import("../arrow/library.ts")]);
  const leavesOf = (type: DataType): DataType[] =>
    type.typeId === Type.Dictionary
      ? leavesOf(type.dictionary)
      : "children" in type
      ? type.children.flatMap((child) => leavesOf(child.type))
      : [type];
  let types: DataType[];
  try {
    const { value } = await messagesOf(bytesSource(Uint8Array.fromBase64(stored)), limits).next();
    types = (value.content as ArrowSchema).fields.flatMap(({ type }) => leavesOf(type));
  } catch {
    // The schema is only a note, and the file is whole without it.
    return meanings;
  }
  if (types.length !== leaves.length) return meanings;
  leaves.forEach((leaf, at) => {
    const type = types[at];
    if (type.typeId === Type.Duration && isBare(leaf)) meanings.set(leaf, duration(3 * type.unit as SecondDigits));
    if (type.typeId === Type.Timestamp && type.timezone && isInstant(leaf)) {
      const { unit } = leaf.logical_type as { unit: keyof typeof SECOND_DIGITS };
      meanings.set(leaf, timestamp(SECOND_DIGITS[unit], type.timezone, onNanoseconds));
    }
  });
  return meanings;
}
