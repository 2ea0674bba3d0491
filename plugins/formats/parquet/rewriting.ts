import { type ByteSource, quoted, type WriteOptions } from "tk";
import { randomAccess } from "../shared/random-access.ts";
import { unreadable } from "../shared/reading.ts";
import { readMetadata } from "./file.ts";

const CODECS: Record<string, WriteOptions["outCompression"]> = {
  UNCOMPRESSED: "none",
  SNAPPY: "snappy",
  GZIP: "gzip",
  ZSTD: "zstd",
};
/** Notes that only say again what the columns are, or who wrote them. */
const INCIDENTAL_KEY = /^(ARROW:schema|pandas|org\.apache\.spark\..*|writer\.model\.name)$/;

/** The options that write a file again with the same compression, and what it has that tk does not write. */
export async function parquetRewriting(source: ByteSource): Promise<{ writing: WriteOptions; loses?: string }> {
  const metadata = await readMetadata(await randomAccess(source)).catch((error) => {
    throw unreadable(error, "Parquet", source.name);
  });
  const codec = metadata.row_groups[0]?.columns[0]?.meta_data?.codec ?? "SNAPPY";
  const note = metadata.key_value_metadata?.find(({ key }) => !INCIDENTAL_KEY.test(key));
  const loses = note ? `its metadata ${quoted(note.key)}` : CODECS[codec] ? undefined : `its ${codec} compression`;
  return { writing: { outCompression: CODECS[codec] }, loses };
}
