import { type Context, type RecordStream, UsageError } from "tk";

/** Opens the second table of a command that has two. */
export function readOther(
  address: string,
  { read, reading, files }: Pick<Context, "read" | "reading" | "files">,
): Promise<RecordStream> {
  if (address === "-" && files.includes("-")) {
    throw new UsageError("Standard input cannot be both tables", { hint: "Name one of them as a file" });
  }
  // `--types` names the input's columns, and `--from` says nothing of a file that is plainly of another kind.
  const extension = extensionOf(address);
  const ofAnotherKind = extension !== undefined && extension !== extensionOf(files[0]);
  return read(address, { ...reading, types: undefined, ...ofAnotherKind && { from: undefined, binary: undefined } });
}

function extensionOf(address: string): string | undefined {
  return /\.([a-z]\w*)$/i.exec(address.replace(/\.(gz|zst)$/i, ""))?.[1].toLowerCase();
}
