import { type Batch, defineCommand, quoted, suggest, UsageError } from "tk";
import { FORMAT, RECORD_OPTIONS } from "../conventions/options.ts";
import { openRecords } from "../conventions/records.ts";
import { parseSpec } from "../conventions/spec.ts";
import { joinSchemas, NumberColumn } from "../conventions/columns.ts";
import { type Constraints, hasTest, Test } from "./_constraints.ts";
import { withKeys } from "./_keys.ts";

const bound = <const Aliases extends string[]>(help: string, ...aliases: Aliases) =>
  ({ type: "string", placeholder: "VALUE", aliases, help }) as const;

const CONSTRAINTS = {
  equals: bound("Equal to this"),
  notEqual: bound("Not equal to this"),
  greater: bound("Greater than this"),
  less: bound("Less than this"),
  from: bound("This or greater", "ge", "greater-or-equal"),
  to: bound("This or less", "le", "less-or-equal"),
  regex: { type: "string", placeholder: "REGEX", help: "All of a string matches this" },
  sorted: { type: "flag", aliases: ["input-sorted"], help: "The column ascends: stop once it is past its upper bound" },
} as const;

export default defineCommand({
  summary: "Keep the records that meet constraints",
  description: "As an option, a constraint applies to every named column; in a spec, to the column it names.",
  input: "none",
  output: "none",
  operands: {
    spec: { type: "string", many: true, optional: true, help: "NAME;CONSTRAINT;..., such as 'x;from=3;less=5'" },
  },
  options: {
    ...CONSTRAINTS,
    or: { type: "flag", help: "One spec that holds is enough" },
    notMatching: { type: "flag", help: "Keep the other records instead" },
    firstMatching: { type: "flag", help: "Stop after the first record that is kept" },
    outputAll: { type: "flag", aliases: ["all"], help: "Write every record, with 1 or 0 appended (b in binary)" },
    strict: { type: "flag", help: "A spec that names no column is an error" },
    format: FORMAT,
    ...RECORD_OPTIONS,
  },
  parallel: true,
  examples: [{
    task: "Keep the points in a strip",
    args: ["--fields", "x,y", "x;from=0;less=2", "y;greater=0"],
    stdin: "1.50,2,a\n2,1,b\n0,-1,c\n",
    stdout: "1.50,2,a\n",
  }],
  async run(context) {
    const { options } = context, given = options.fields?.split(",") ?? [];
    const specs = context.operands.spec.map(readSpec).filter(({ name }) => {
      if (name !== "" && given.includes(name)) return true;
      const message = `No column is named ${quoted(name)}`;
      if (options.strict) throw new UsageError(message, { hint: suggest(name, given.filter(Boolean)) });
      context.warn(`${message}, so its constraints are ignored`);
      return false;
    });
    const records = await openRecords(context, options);
    const named = options.fields ? records.positions() : [...records.stream.schema.keys()];
    const wanted = named.flatMap((position) => {
      const own = specs.filter(({ name }) => name === given[position]).map(({ constraints }) => constraints);
      return [...own, ...hasTest(options) ? [options] : []].map((constraints) => ({ position, constraints }));
    });
    const keys = await records.keys([...new Set(wanted.map(({ position }) => position))], options.format);
    // With no line to guess from, no bound can be said to be of the wrong type.
    if (!records.isBinary && !await records.first()) return records.stream;
    const columnAt = new Map(keys.map(({ position }, column) => [position, column]));
    const tests = wanted.map(({ position, constraints }) => {
      const column = columnAt.get(position)!, sorted = constraints.sorted || options.sorted;
      return new Test(column, records.field(position).name, keys[column].type, { ...constraints, sorted });
    });
    const { stream } = records, flag = new NumberColumn("match", records.isBinary, "b");
    const schema = options.outputAll ? joinSchemas(stream.schema, [flag.field]) : stream.schema;

    function select(batch: Batch): { selected: Batch; isLast: boolean } {
      const { passes, end } = combine(tests, records.values(batch, keys), options.or);
      if (options.notMatching) { for (let row = 0; row < end; row++) passes[row] ^= 1; }
      const first = options.firstMatching ? passes.subarray(0, end).indexOf(1) : -1;
      const decided = first < 0 ? passes.subarray(0, end) : passes.subarray(0, first + 1);
      const kept = options.outputAll ? batch.slice(0, decided.length) : batch.take(flaggedRows(decided));
      const selected = options.outputAll ? kept.beside(flag.of(kept, decided), schema) : kept;
      return { selected, isLast: first >= 0 || end < batch.length };
    }

    if (!options.firstMatching && !options.sorted && !specs.some(({ constraints }) => constraints.sorted)) {
      return stream.map(schema, (batch) => select(batch).selected);
    }
    async function* untilLast(): AsyncGenerator<Batch, void> {
      for await (const { batch } of withKeys(records, keys)) {
        const { selected, isLast } = select(batch);
        yield selected;
        if (isLast) return;
      }
    }
    return stream.derive(schema, untilLast());
  },
});

function readSpec(text: string): { name: string; constraints: Constraints } {
  const keyOf = new Map(
    Object.entries(CONSTRAINTS).flatMap(([key, spec]) =>
      [key === "notEqual" ? "not-equal" : key, ..."aliases" in spec ? spec.aliases : []].map((name) => [name, key])
    ),
  );
  const { address, properties } = parseSpec(text, [...keyOf.keys()]);
  const entries = Object.entries(properties).map(([name, value]) => [
    keyOf.get(name),
    keyOf.get(name) === "sorted" || value!.replace(/^"(.*)"$/s, "$1"),
  ]);
  return { name: address, constraints: Object.fromEntries(entries) };
}

/** With `or`, the input is over only once every test says so. */
function combine(tests: readonly Test[], keys: Batch, or: boolean): { passes: Int8Array; end: number } {
  const [first, ...others] = tests.map((test) => test.run(keys));
  const all = first ?? { passes: new Int8Array(keys.length).fill(or ? 0 : 1), end: keys.length };
  for (const { passes, end } of others) {
    for (let row = 0; row < passes.length; row++) all.passes[row] = all.passes[row] + passes[row] + Number(or) >> 1;
    all.end = or ? Math.max(all.end, end) : Math.min(all.end, end);
  }
  return all;
}

function flaggedRows(flags: Int8Array): Int32Array {
  const rows = new Int32Array(flags.length + 1);
  let count = 0;
  for (let row = 0; row < flags.length; count += flags[row++]) rows[count] = row;
  return rows.subarray(0, count);
}
