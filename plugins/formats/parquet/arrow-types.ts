// Parquet has no type for a duration. Arrow's writers, which pandas and Polars use, store a bare integer, and keep its
// unit in an Arrow schema among the file's metadata.
import type { FileMetaData, SchemaElement } from "hyparquet/src/index.js";
import { bytesSource, type Limits } from "tk";
import type { ArrowSchema, DataType } from "../arrow/library.ts";
import { duration, type Meaning, type SecondDigits } from "../shared/meanings.ts";

/** The leaves that only the Arrow schema gives the meaning of. */
export async function arrowMeanings(metadata: FileMetaData, limits: Limits): Promise<Map<SchemaElement, Meaning>> {
  const meanings = new Map<SchemaElement, Meaning>(), leaves = metadata.schema.filter(({ type }) => type !== undefined);
  const isBare = ({ type, logical_type, converted_type }: SchemaElement): boolean =>
    type === "INT64" && !logical_type && !converted_type;
  const stored = metadata.key_value_metadata?.find(({ key }) => key === "ARROW:schema")?.value;
  if (!stored || !leaves.some(isBare)) return meanings;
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
  types.forEach((type, leaf) => {
    if (types.length !== leaves.length || type.typeId !== Type.Duration || !isBare(leaves[leaf])) return;
    meanings.set(leaves[leaf], duration(3 * type.unit as SecondDigits));
  });
  return meanings;
}
