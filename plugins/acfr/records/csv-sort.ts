import { type Batch, createSorter, defineCommand, type Field, type SortKey, UsageError } from "tk";
import { FORMAT, RECORD_OPTIONS, refuseTogether } from "../conventions/options.ts";
import { type Key, openRecords, type Records } from "../conventions/records.ts";
import { holdingOf } from "./_holding.ts";
import { BlockKeys, inBlocks, keySchema, ORDINAL } from "./_keys.ts";
import { extremes, firstOfEach, inOrderOnly, throughWindow } from "./_sort-streams.ts";

const IS_EMPTY: Field = { name: "", type: "uint8" };

export default defineCommand({
  summary: "Sort records by their named columns, within each block",
  input: "none",
  output: "none",
  options: {
    order: { type: "string", placeholder: "NAMES", help: "The keys, most important first, if not left to right" },
    reverse: { type: "flag", short: "r", aliases: ["descending"], help: "Descending; ties keep their order" },
    unique: { type: "flag", short: "u", help: "Only the first record of each key" },
    floats: { type: "flag", aliases: ["numeric-keys-are-floats"], help: "Compare integers as doubles" },
    string: { type: "flag", short: "s", help: "Compare every key of text records as a string" },
    first: { type: "flag", help: "Do not sort: write the first record of each id and key" },
    min: { type: "flag", help: "Write the records with the least key, for each id" },
    max: { type: "flag", help: "Write the records with the greatest key, for each id" },
    slidingWindow: { type: "integer", min: 2, aliases: ["window"], help: "Whenever so many are held, write the least" },
    discardOutOfOrder: {
      type: "flag",
      aliases: ["discard-unsorted"],
      help: "Do not sort: drop a record that sorts before the last one written",
    },
    format: FORMAT,
    ...RECORD_OPTIONS,
  },
  wholeInput: () => "arranges",
  examples: [{
    task: "Sort by the second column",
    args: ["--fields", ",range"],
    stdin: "a,10\nb,2.50\nc,9\n",
    stdout: "b,2.50\nc,9\na,10\n",
  }, {
    task: "Find the nearest return of each laser",
    args: ["--fields", "id,range", "--min"],
    stdin: "1,4.5\n2,3.25\n1,2.5\n",
    stdout: "1,2.5\n2,3.25\n",
  }],
  async run(context) {
    const { options } = context, { unique, first, min, max, slidingWindow, discardOutOfOrder } = options;
    const modes = { unique, first, "sliding-window": slidingWindow, "discard-out-of-order": discardOutOfOrder };
    refuseTogether({ ...modes, [min ? "min" : "max"]: min || max });
    const records = await openRecords(context, options), sign = options.reverse ? -1 : 1;

    async function keysAt(positions: number[]): Promise<Key[]> {
      if (options.string && !records.isBinary) return positions.map((position) => ({ position, type: "string" }));
      const keys = await records.keys(positions, options.format);
      return keys.map((key) => options.floats && key.type === "number" ? { ...key, type: "float64" } : key);
    }

    async function choose(): Promise<AsyncIterable<Batch>> {
      const isKey = (name: string): boolean => name !== "" && name !== "block";
      if (min || max) {
        const [key, ...others] = await keysAt(records.positions((name) => isKey(name) && name !== "id"));
        if (!key || others.length > 0) {
          throw new UsageError("--min and --max need exactly one key besides id and block");
        }
        const ids = await keysAt(records.positions((name) => name === "id"));
        return extremes(records, key, ids, [...min ? [-1] : [], ...max ? [1] : []]);
      }
      const ordered = options.order?.split(",").filter(isKey).map((name) => records.require(name));
      const keys = await keysAt(first || !ordered ? records.positions(isKey) : ordered);
      if (first) return firstOfEach(records, keys);
      if (discardOutOfOrder) return inOrderOnly(records, keys, sign);
      return slidingWindow ? throughWindow(records, keys, sign, slidingWindow) : sorted(records, keys, options);
    }

    const batches = await choose();
    return records.stream.derive(records.stream.schema, batches);
  },
});

async function* sorted(
  records: Records,
  keys: readonly Key[],
  { reverse, unique }: { reverse: boolean; unique: boolean },
): AsyncGenerator<Batch, void> {
  const holding = await holdingOf(records), seen = new BlockKeys(keys), fields = keySchema(keys);
  // The sorter puts empty text last, and comma first, so each string key has a flag before it.
  const parts = [
    ...records.names.includes("block") ? [{ column: keys.length, field: ORDINAL }] : [],
    ...fields.flatMap((
      field,
      column,
    ) => [...field.type === "string" ? [{ column, field: IS_EMPTY }] : [], { column, field }]),
  ];
  const schema = parts.map(({ field }) => field);
  const order = schema.map((field, at): SortKey => ({
    column: holding.schema.length + at,
    descending: field !== ORDINAL && reverse !== (field === IS_EMPTY),
    text: field.type === "string",
  }));
  const sorter = await createSorter([...holding.schema, ...schema], order);
  for await (const piece of inBlocks(records, keys)) {
    if (!piece) {
      for await (const batch of sorter.drain()) yield holding.restore(batch);
      seen.clear();
      continue;
    }
    const { batch, keys: values } = piece;
    const columns = parts.map(({ column, field }) =>
      field === IS_EMPTY ? values.nulls(column) ?? new Uint8Array(batch.length) : column
    );
    const whole = holding.hold(batch).beside(values.reshape(schema, columns));
    sorter.add(unique ? whole.take(await seen.firstSightings(piece)) : whole);
  }
}
