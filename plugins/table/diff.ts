import {
  Batch,
  type Cells,
  cellText,
  createKeyTable,
  createRecordStore,
  defineCommand,
  distinctNames,
  isNumeric,
  type KeyTable,
  NumberKind,
  quoted,
  RecordStream,
  type Schema,
  textSchema,
} from "tk";
import { compareNumerics, emptyCells } from "tk/internal";
import { pairWithOther } from "./_other.ts";

export default defineCommand({
  summary: "Show the records that were added, removed or changed",
  description: "OTHER is the old table and the input the new one, as with diff. Records are matched by key and " +
    "columns by name, so the order of neither matters; a key may not repeat. A changed record is shown twice, " +
    "`old` then `new`, with the columns that differ. Removed records come last. The exit status is 1 if the " +
    "tables differ. OTHER is held in memory.",
  operands: { other: { type: "string", help: "The old table" } },
  options: {
    on: { type: "string", list: true, required: true, placeholder: "KEY", help: "The columns that identify a record" },
  },
  needs: ({ operands }) => ({ read: [operands.other] }),
  wholeInput: () => "picks",
  examples: [{
    task: "See what changed since yesterday",
    args: ["yesterday.csv", "--on", "id"],
    files: { "yesterday.csv": "name,id\nCy,3\nBo,2\nAna,1\n" },
    stdin: "id,name\n1,Ana\n2,Bob\n4,Di\n",
    stdout: "change,id,name,differs\nold,2,Bo,name\nnew,2,Bob,name\nadded,4,Di,\nremoved,3,Cy,\n",
    status: 1,
  }],
  async run(context) {
    const { input, operands, options, warn } = context;
    let differ = false;
    const noteDifference = (): void => (differ = true, context.setStatus(1));
    const { other, keys } = await pairWithOther(operands.other, options.on, context, { isAlike: true });
    const columns = pairColumns(input.schema, other.schema, keys);
    for (const { name, inOld } of columns.filter(({ inNew, inOld }) => inNew === undefined || inOld === undefined)) {
      warn(`The column ${quoted(name)} was ${inOld === undefined ? "added" : "removed"}`);
      noteDifference();
    }
    const [change, differs] = distinctNames([...columns.map(({ name }) => name), "change", "differs"]).slice(-2);
    const schema = textSchema([change, ...columns.map(({ name }) => name), differs]);
    async function* batches(): AsyncGenerator<Batch, void> {
      for await (const { rows, sides } of differences(input.inTallBatches(), other, keys, columns)) {
        if (rows.length === 0) continue;
        noteDifference();
        yield Batch.fromRows(schema, rows).copiedFrom((column) =>
          sides.flatMap(([batch, side]) => {
            const source = columns[column - 1]?.[side];
            return source === undefined ? [] : [[batch, source] as const];
          })
        );
      }
    }
    const rest = batches(), shown = { [Symbol.asyncIterator]: () => ({ next: () => rest.next() }) };
    context.host.beforeCommit(async () => {
      // Whoever stopped reading early still gets the verdict.
      if (!differ && !context.host.hasLiveInput()) await rest.next();
      await rest.return();
    });
    return new RecordStream(schema, shown, { writing: input.hints.writing });
  },
});

/** A column, and where each table has it. */
interface ColumnPair {
  readonly name: string;
  readonly inNew?: number;
  readonly inOld?: number;
}

type Side = "inNew" | "inOld";

function pairColumns(fresh: Schema, old: Schema, keys: [number, number][]): ColumnPair[] {
  const namesOf = (schema: Schema): string[] => distinctNames(schema.map(({ name }) => name));
  const oldNames = namesOf(old), oldKeys = new Map(keys);
  const unpaired = new Map(oldNames.map((name, column) => [name, column]));
  for (const [, column] of keys) unpaired.delete(oldNames[column]);
  const pairs = namesOf(fresh).map((name, inNew) => {
    const inOld = oldKeys.get(inNew) ?? unpaired.get(name);
    if (!oldKeys.has(inNew)) unpaired.delete(name);
    return { name, inNew, inOld };
  });
  return [...pairs, ...[...unpaired].map(([name, inOld]) => ({ name, inOld }))];
}

/** The rows of the report, a batch's worth at a time, with the batches that their cells are from. */
async function* differences(
  input: RecordStream,
  other: RecordStream,
  keys: [number, number][],
  columns: ColumnPair[],
): AsyncGenerator<{ rows: string[][]; sides: [Batch, Side][] }> {
  const types = keys.map(([inNew, inOld]) => [input.schema[inNew].type, other.schema[inOld].type]);
  const table = await createKeyTable(types.map(([fresh, old]) => fresh === "string" ? old : fresh));
  const store = await createRecordStore(other.schema);
  const report = (change: string, batch: Batch, side: Side, row: number, differs = ""): string[] => {
    const cells = columns.map((pair) => pair[side] === undefined ? "" : cellText(batch.borrowedCells(pair[side]), row));
    return [change, ...cells, differs];
  };

  // As no key repeats, a key's id is its record's row in the store.
  for await (const batch of other) {
    internOnce(table, batch, keys.map(([, inOld]) => inOld));
    store.add(batch);
  }
  const found = new Uint8Array(store.length);
  for await (const batch of input) {
    const oldRows = internOnce(table, batch, keys.map(([inNew]) => inNew), found).map((id) =>
      id < store.length ? id : -1
    );
    const old = store.take(oldRows), differing: string[][] = [];
    for (const pair of columns) noteDifferences(batch, old, pair, differing);
    const rows: string[][] = [];
    oldRows.forEach((oldRow, row) => {
      const names = differing[row]?.join(",");
      if (oldRow < 0) rows.push(report("added", batch, "inNew", row));
      else if (names !== undefined) {
        rows.push(report("old", old, "inOld", row, names), report("new", batch, "inNew", row, names));
      }
    });
    yield { rows, sides: [[batch, "inNew"], [old, "inOld"]] };
  }
  for (const batch of store.batches(new Int32Array(found.length).map((_, row) => row).filter((row) => !found[row]))) {
    const rows = Array.from({ length: batch.length }, (_, row) => report("removed", batch, "inOld", row));
    yield { rows, sides: [[batch, "inOld"]] };
  }
}

/** The ids of a batch's keys. Each must be new to the table, or one that `found` has room for and has not yet marked. */
function internOnce(table: KeyTable, batch: Batch, keys: number[], found = new Uint8Array(0)): Int32Array {
  let next = table.size;
  const ids = table.intern(batch, keys);
  for (let row = 0; row < ids.length; row++) {
    if (ids[row] === next) next++;
    else if (found[ids[row]] === 0) found[ids[row]] = 1;
    else {
      const key = keys.map((column) => quoted(batch.strings(column)[row])).join(", ");
      throw batch.error(
        `The key ${key} repeats`,
        row,
        undefined,
        "Add columns to --on until it tells all records apart",
      );
    }
  }
  return ids;
}

/** Adds the column's name to `differing` for each row where it changed. A column that a table lacks is empty there. */
function noteDifferences(fresh: Batch, old: Batch, { name, inNew, inOld }: ColumnPair, differing: string[][]): void {
  const left = inNew === undefined ? emptyCells(fresh.length) : fresh.borrowedCells(inNew);
  const right = inOld === undefined ? emptyCells(fresh.length) : old.borrowedCells(inOld);
  const byValue = inNew !== undefined && inOld !== undefined &&
    (isNumeric(fresh.schema[inNew].type) || isNumeric(old.schema[inOld].type));
  for (let row = 0; row < fresh.length; row++) {
    if (sameBytes(left, right, row)) continue;
    const areNumbers = byValue && fresh.tryNumbers(inNew).kinds[row] < NumberKind.empty;
    if (areNumbers && compareNumerics(fresh.exactValue(inNew, row), old.exactValue(inOld, row)) === 0) continue;
    (differing[row] ??= []).push(name);
  }
}

function sameBytes(left: Cells, right: Cells, row: number): boolean {
  const start = left.starts[row], end = left.ends[row], shift = right.starts[row] - start;
  if (right.ends[row] !== end + shift) return false;
  for (let at = start; at < end; at++) if (left.bytes[at] !== right.bytes[at + shift]) return false;
  return true;
}
