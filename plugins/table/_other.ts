import { type Context, quoted, type RecordStream, type Schema, selectColumns, splitList, UsageError } from "tk";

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

/** Splits `A=B` at the first `=` outside backticks. */
export function splitPair(item: string): [string, string?] {
  const left = /^(?:`[^`]*`|[^=])*/.exec(item)![0];
  return left === item ? [item] : [left, item.slice(left.length + 1)];
}

/** The pairs of columns that a list such as `id,city=town` names: one of the input, and one of the other table. */
export function keyPairs(list: string, input: Schema, other: Schema, otherName: string): [number, number][] {
  if (list === "") throw new UsageError("--on needs at least one column");
  return splitList(list).flatMap((item) => {
    const [left, right = left] = splitPair(item);
    const lefts = selectColumns(input, left), rights = inOther(otherName, () => selectColumns(other, right));
    if (lefts.length === rights.length) return lefts.map((column, index): [number, number] => [column, rights[index]]);
    throw new UsageError(
      `${quoted(item)} picks ${lefts.length} columns of one table and ${rights.length} of the other`,
    );
  });
}

function inOther<Result>(source: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof UsageError) error.details.at ??= { source };
    throw error;
  }
}
