import { type Batch, createKeyTable, defineCommand, UsageError } from "tk";
import { NumberColumn, replaceCells } from "../conventions/columns.ts";
import { FORMAT, RECORD_OPTIONS } from "../conventions/options.ts";
import { printValues } from "../conventions/print.ts";
import { heldType, type Key, openRecords, type Records } from "../conventions/records.ts";
import { firstBlocks } from "./_block-head.ts";
import { Held, holdingOf } from "./_holding.ts";
import { type Comparable, comparables, compare, inBlocks, withKeys } from "./_keys.ts";

type Numbered = AsyncGenerator<[Batch, Float64Array], void>;
const LARGEST_UI = 2 ** 32 - 1;

export default defineCommand({
  summary: "Make, index, cut and accumulate blocks of records",
  description: "A block is a run of records with the same number in the column named block.\n" +
    "group: append a number that steps whenever a column named id changes.\n" +
    "index: append each record's position in its block.\n" +
    "increment: append the block's number plus --step.\n" +
    "head: copy records through the first whose column index is 0, and read no further. " +
    "The exit status is 66 if the input is over.\n" +
    "read-until: the same, through the first whose index is --index.\n" +
    "accumulate: at the end of each block, write the latest record of every id so far.",
  input: "none",
  output: "none",
  operands: {
    operation: {
      type: "string",
      choices: ["group", "make-blocks", "index", "increment", "head", "read-until", "accumulate"],
      help: "One of the above",
    },
  },
  options: {
    from: { type: "integer", min: 0, default: 0, aliases: ["starting-block"], help: "For group: the first number" },
    reverse: { type: "flag", help: "For index: count down to 0" },
    step: { type: "integer", default: 1, help: "For increment: what to add" },
    lines: {
      type: "integer",
      short: "n",
      min: 0,
      default: 1,
      aliases: ["num-of-blocks"],
      help: "For head: how many blocks",
    },
    strict: { type: "flag", help: "For head: a block that is cut off is an error" },
    index: { type: "integer", min: 0, help: "For read-until: the index to stop at" },
    format: FORMAT,
    ...RECORD_OPTIONS,
  },
  wholeInput: () => "arranges",
  examples: [{
    task: "Number the runs of one sensor",
    args: ["group", "--fields", "id"],
    stdin: "imu,1\nimu,2\ngps,3\nimu,4\n",
    stdout: "imu,1,0\nimu,2,0\ngps,3,1\nimu,4,2\n",
  }, {
    task: "Count down each block, so that head can tell where it ends",
    args: ["index", "--reverse", "--fields", "block"],
    stdin: "7,a\n7,b\n8,c\n",
    stdout: "7,a,1\n7,b,0\n8,c,0\n",
  }],
  async run(context) {
    const { operands: { operation }, options } = context;
    if (operation === "head" || operation === "read-until") {
      const layout = { ...options, fields: options.fields || "index" }, { index, lines: blocks, strict } = options;
      if (operation === "head") {
        return blocks === 0
          ? ""
          : await firstBlocks(context, layout, { index: 0, blocks, early: strict ? "strict" : "status" });
      }
      if (index === undefined) throw new UsageError("read-until needs --index");
      return await firstBlocks(context, layout, { index, blocks: 1, early: "fine" });
    }
    const records = await openRecords(context, { ...options, fields: options.fields || "block" });
    const append = (name: string, batches: Numbered) =>
      new NumberColumn(name, records.isBinary).appended(records, batches);
    if (operation === "index") return append("index", options.reverse ? countDown(records) : countUp(records));
    if (operation === "increment") return append("block", increment(records, options.step));
    records.require("id");
    const ids = await records.keys(records.positions((name) => name === "id"), options.format);
    if (operation !== "accumulate") return append("block", group(records, ids, options.from));
    return records.stream.derive(records.stream.schema, accumulate(records, ids));
  },
});

async function* group(records: Records, ids: readonly Key[], from: number): Numbered {
  let block = from, last: Comparable[] | undefined;
  for await (const { batch, keys } of withKeys(records, ids)) {
    const columns = ids.map((_, column) => comparables(keys, column)), blocks = new Float64Array(batch.length);
    columns.forEach((values, column) => {
      if (last && compare(values[0], last[column]) !== 0) blocks[0] = 1;
      for (let row = 1; row < values.length; row++) if (compare(values[row], values[row - 1]) !== 0) blocks[row] = 1;
    });
    for (let row = 0; row < blocks.length; row++) blocks[row] = block += blocks[row];
    last = columns.map((values) => values[values.length - 1]);
    yield [batch, blocks];
  }
}

async function* countUp(records: Records): Numbered {
  let ordinal = -1, index = 0;
  for await (const piece of inBlocks(records, [])) {
    if (!piece) continue;
    const indexes = piece.ordinals.map((current) => {
      if (current !== ordinal) [ordinal, index] = [current, 0];
      return index++;
    });
    yield [piece.batch, indexes];
  }
}

async function* countDown(records: Records): Numbered {
  const held = await Held.create(await holdingOf(records));
  let sizes: number[] = [], ordinal = -1;
  for await (const piece of inBlocks(records, [])) {
    if (piece) {
      held.add(piece.batch);
      for (const current of piece.ordinals) {
        if (current !== ordinal) sizes.push(0);
        sizes[sizes.length - 1]++;
        ordinal = current;
      }
      continue;
    }
    let block = 0;
    const next = (): number => --sizes[sizes[block] > 0 ? block : ++block];
    for (const [batch] of held.batches()) yield [batch, new Float64Array(batch.length).map(next)];
    held.retain();
    sizes = [];
  }
}

async function* increment(records: Records, step: number): Numbered {
  for await (const piece of inBlocks(records, [])) {
    if (!piece) continue;
    const sums = piece.blocks.map((block) => block + step), bad = sums.findIndex((sum) => sum < 0 || sum > LARGEST_UI);
    yield bad < 0 ? [piece.batch, sums] : [piece.batch.slice(0, bad), sums.subarray(0, bad)];
    if (bad >= 0) throw piece.batch.error(`A block's number cannot be ${sums[bad]}`, bad);
  }
}

async function* accumulate(records: Records, ids: readonly Key[]): AsyncGenerator<Batch, void> {
  const held = await Held.create(await holdingOf(records)), position = records.names.indexOf("block");
  const table = await createKeyTable(ids.map(({ type }) => heldType(type))), latest: { row: number }[] = [];
  let block = -1;

  function* snapshot(): Generator<Batch, void> {
    for (const [batch] of held.batches(Int32Array.from(latest, ({ row }) => row))) {
      yield position < 0 ? batch : withBlock(records, batch, position, block);
    }
  }

  for await (const piece of inBlocks(records, ids)) {
    if (!piece) continue;
    const slots = table.intern(piece.keys, [...ids.keys()]), first = held.length;
    held.add(piece.batch);
    for (let row = 0; row < slots.length; row++) {
      if (piece.blocks[row] !== block) yield* snapshot();
      block = piece.blocks[row];
      latest[slots[row]] = { row: first + row };
    }
    held.sweep(latest);
  }
  yield* snapshot();
}

function withBlock(records: Records, batch: Batch, position: number, block: number): Batch {
  const values = new Float64Array(batch.length).fill(block), { schema } = batch;
  if (!records.isBinary) {
    return replaceCells(records, batch, new Map([[position, printValues({ values }, "uint32", 0)]]));
  }
  const typed = batch.reshape([{ name: "", type: "float64" }], [values]).typed(0, schema[position].type as "uint32");
  return batch.reshape(schema, schema.map((_, column) => column === position ? typed : column));
}
