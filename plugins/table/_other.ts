import { type Context, limitsOf, quoted, type RecordStream, selectColumns, splitList, UsageError } from "tk";
import { splitPair } from "./_lists.ts";

type Host = Pick<Context, "input" | "read" | "reading" | "files" | "warn" | "host">;

/** In a table of another layout, these would take records away in silence. */
const OF_THE_INPUT_ALONE = {
  headerRows: undefined,
  skipAfterHeader: undefined,
  skipFooter: undefined,
  widths: undefined,
};

/**
 * Opens the second table of a command that has two, and finds the pairs of columns that a list such as `id,city=town`
 * names: one of the input, and one of the other table. With no list there are none. `isAlike` says that the two are laid out in the same way, and `own` gives the other table reading options instead.
 */
export async function pairWithOther(
  address: string,
  list: string | undefined,
  host: Host,
  { isAlike = false, own }: { isAlike?: boolean; own?: string } = {},
): Promise<{ other: RecordStream; keys: [number, number][] }> {
  if (list === "") throw new UsageError("--on needs at least one column");
  const items = splitList(list ?? "").map((item) => {
    const [left, right = left] = splitPair(item);
    return { item, lefts: selectColumns(host.input.schema, left), right };
  });
  const other = await readOther(address, host, isAlike, own);
  if (other.schema.length === 0 && !(await other.peek()).first) {
    host.warn("This table is empty, so no record matches", { source: address });
    const keys = items.flatMap(({ lefts }) => lefts).map((left, right): [number, number] => [left, right]);
    return { other: other.derive(keys.map(([left]) => host.input.schema[left]), []), keys };
  }
  const keys = items.flatMap(({ item, lefts, right }) => {
    const rights = inOther(address, () => selectColumns(other.schema, right));
    if (lefts.length === rights.length) return lefts.map((column, index): [number, number] => [column, rights[index]]);
    throw new UsageError(
      `${quoted(item)} picks ${lefts.length} columns of one table and ${rights.length} of the other`,
    );
  });
  return { other, keys };
}

async function readOther(
  address: string,
  { read, reading, files, host }: Host,
  isAlike: boolean,
  own?: string,
): Promise<RecordStream> {
  if (address === "-" && files.includes("-")) {
    throw new UsageError("Standard input cannot be both tables", { hint: "Name one of them as a file" });
  }
  if (own !== undefined) {
    const { zone, onError, reject, warn } = reading;
    return await read(address, {
      ...limitsOf(reading),
      zone,
      onError,
      reject,
      warn,
      ...await host.parseReading(own, "--other-options"),
    });
  }
  // `--types` names the input's columns, and `--from` says nothing of a file that is plainly of another kind.
  const extension = extensionOf(address);
  const ofAnotherKind = extension !== undefined && extension !== extensionOf(files[0]);
  return await read(address, {
    ...reading,
    ...!isAlike && OF_THE_INPUT_ALONE,
    types: undefined,
    ...ofAnotherKind && { from: undefined, binary: undefined },
  });
}

function extensionOf(address: string): string | undefined {
  return /\.([a-z]\w*)$/i.exec(address.replace(/\.(gz|zst)$/i, ""))?.[1].toLowerCase();
}

function inOther<Result>(source: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof UsageError) error.details.at ??= { source };
    throw error;
  }
}
