import type { ByteSource } from "./bytes.ts";
import { startingWith } from "./peek.ts";

/** A zip of files. */
export interface Archive {
  readonly members: readonly string[];
  /** The member with this path or name. With none given, there must be only one. Closing it closes the archive. */
  open(wanted?: string): Promise<{ name: string; source: ByteSource }>;
}

/** The source from its start, and the archive that it is, if it is one and not a workbook. */
export async function openArchive(unread: ByteSource): Promise<{ source: ByteSource; archive?: Archive }> {
  if (unread.live) return { source: unread };
  const { signature, source } = await startingWith(unread, ["PK\x03\x04", "PK\x05\x06"]);
  return signature ? await (await import("./zip.ts")).openZip(source) : { source };
}
