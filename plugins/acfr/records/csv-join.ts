import { Batch, createKeyTable, defineCommand, type FieldType, InputError, isNumeric, type KeyTable } from "tk";
import { quoted, textSchema, UsageError } from "tk";
import { RECORD_OPTIONS, refuseTogether } from "../conventions/options.ts";
import { type Key, openRecords, type Records } from "../conventions/records.ts";
import { addressOf, LAYOUT_PROPERTIES, parseSpec } from "../conventions/spec.ts";
import { readValues } from "../conventions/values.ts";
import { joinSchemas, NumberColumn, rowsWhere } from "../conventions/columns.ts";
import { Held, type Holding, holdingBeside } from "./_holding.ts";
import { Joiner } from "./_joiner.ts";
import { inBlocks } from "./_keys.ts";

const STATE_NAMES = ["state", "next_state"];

/** For the modes that write no filter record. */
const NOTHING_HELD: Holding = {
  schema: [],
  restored: [],
  hold: (batch) => batch.reshape([], []),
  restore: (held) => held,
};

export default defineCommand({
  summary: "Join each record to the records of a filter that have the same keys",
  description: "The keys are the names that --fields and the filter's fields share. With block on both sides, the " +
    "join is block by block. With state and next_state in the filter, it is a state machine: the current state is " +
    "one more key, and a match moves it on.",
  input: "none",
  output: "none",
  operands: { filter: { type: "string", help: "ADDRESS[;fields=NAMES;binary=FORMAT;delimiter=CHAR]" } },
  options: {
    string: { type: "flag", short: "s", help: "Keys are strings rather than integers" },
    double: { type: "flag", help: "Keys are doubles" },
    time: { type: "flag", help: "Keys are times" },
    matching: { type: "flag", help: "Write only the input's record, once, if it has a match" },
    notMatching: { type: "flag", help: "Write only the input's record, if it has no match" },
    flagMatching: { type: "flag", help: "Write every record of the input, with 1 or 0 appended (b in binary)" },
    swapOutput: { type: "flag", aliases: ["swap"], help: "Write the filter's record first" },
    unique: { type: "flag", aliases: ["unique-matches"], help: "Use only the filter's first record of each key" },
    firstMatching: { type: "flag", help: "As --unique, and a key matches only once" },
    strict: { type: "flag", help: "No match is an error, and with --unique so is matching a repeated key" },
    radius: { type: "number", min: 0, aliases: ["epsilon"], help: "Match one floating-point key within this distance" },
    nearest: { type: "flag", help: "With --radius, only the closest key" },
    initialState: { type: "string", aliases: ["state"], placeholder: "STATE", help: "Where a state machine starts" },
    ...RECORD_OPTIONS,
  },
  needs: ({ operands }) => ({ read: [addressOf(operands.filter)] }),
  examples: [{
    task: "Look up the name of each id",
    args: ["--fields", ",id", "names.csv;fields=id"],
    files: { "names.csv": "3,lidar\n7,imu\n" },
    stdin: "0.5,7\n1.5,4\n",
    stdout: "0.5,7,7,imu\n",
  }, {
    task: "Run events through a state machine",
    args: ["--fields", "event", "door.csv;fields=event,state,next_state", "--string", "--initial-state", "shut"],
    files: { "door.csv": "push,shut,open\npull,open,shut\n" },
    stdin: "pull\npush\npull\n",
    stdout: "push,push,shut,open\npull,pull,open,shut\n",
  }],
  async run(context) {
    const { options } = context, { string, time, radius, matching, notMatching, flagMatching, swapOutput } = options;
    refuseTogether({ matching, "not-matching": notMatching, "flag-matching": flagMatching, "swap-output": swapOutput });
    refuseTogether({ string, time, [options.double ? "double" : "radius"]: options.double || radius });
    refuseTogether({ radius, "first-matching": options.firstMatching });
    if (options.nearest && radius === undefined) throw new UsageError("--nearest needs --radius");
    const type = string ? "string" : time ? "time" : options.double || radius !== undefined ? "float64" : "int64";
    const { address, properties } = parseSpec(context.operands.filter, LAYOUT_PROPERTIES);
    const isMachine = STATE_NAMES.every((name) => properties.fields?.split(",").includes(name));
    const names = sharedNames(options.fields ?? "", properties.fields ?? "", isMachine);
    if (radius !== undefined && (names.length !== 1 || isMachine)) {
      throw new UsageError("--radius needs exactly one key");
    }

    const [records, filter] = await Promise.all([
      openRecords(context, options),
      openRecords(context, properties, address),
    ]);
    const writesFilter = !matching && !notMatching && !flagMatching;
    const holding = writesFilter ? await holdingBeside(records, filter) : NOTHING_HELD;
    const blockOf = (side: Records): number =>
      records.names.includes("block") && filter.names.includes("block") ? side.require("block") : -1;
    const filterKeys = keysOf(filter, isMachine ? [...names, ...STATE_NAMES] : names, type);
    const joiner = new Joiner(inBlocks(filter, filterKeys, blockOf(filter)), await Held.create(holding), {
      ...options,
      types: names.map(() => type),
      states: isMachine ? await statesFrom(options.initialState, type) : undefined,
      mustMatch: options.strict && !notMatching && !flagMatching,
      mustBeUnique: options.strict && options.unique && !notMatching,
    });

    const flag = new NumberColumn("match", records.isBinary, "b");
    const sides = [records.stream.schema, flagMatching ? [flag.field] : holding.restored];
    const schema = joinSchemas(...swapOutput ? sides.reverse() : sides);
    async function* joined(): AsyncGenerator<Batch, void> {
      for await (const piece of inBlocks(records, keysOf(records, names, type), blockOf(records))) {
        for await (const matched of piece ? joiner.match(piece) : []) {
          const { batch, starts, ends } = matched, hasMatch = (row: number): boolean => ends[row] > starts[row];
          if (flagMatching) {
            yield batch.beside(
              flag.of(batch, new Int8Array(batch.length).map((_, row) => Number(hasMatch(row)))),
              schema,
            );
          } else if (!writesFilter) yield batch.take(rowsWhere(batch.length, (row) => hasMatch(row) === matching));
          for (const [left, right] of writesFilter ? joiner.pairs(matched) : []) {
            yield swapOutput ? right.beside(left, schema) : left.beside(right, schema);
          }
        }
      }
    }
    return records.stream.derive(schema, joined());
  },
});

function sharedNames(fields: string, filterFields: string, isMachine: boolean): string[] {
  const named = fields.split(",").filter((name) => name !== "" && name !== "block"), others = filterFields.split(",");
  const shared = named.filter((name) => others.includes(name) && !(isMachine && STATE_NAMES.includes(name)));
  if (shared.length > 0 || named.length === 0) return shared;
  throw new UsageError(`${quoted(fields)} and the filter's fields, ${quoted(filterFields)}, have no key in common`);
}

/** A name that comes twice pairs with the other side's second. A binary number keeps its type: keys match by value. */
function keysOf(records: Records, names: readonly string[], type: FieldType): Key[] {
  return names.map((name, at) => {
    const positions = records.positions((other) => other === name);
    const position = positions[names.slice(0, at).filter((other) => other === name).length] ?? positions[0];
    const own = records.field(position).type;
    return { position, type: isNumeric(type) && isNumeric(own) ? own : type };
  });
}

async function statesFrom(initial: string | undefined, type: FieldType): Promise<KeyTable> {
  const states = await createKeyTable([type]);
  const text = Batch.of(textSchema(["state"]), [[initial ?? (isNumeric(type) ? "0" : "")]]);
  try {
    states.intern(text.reshape([{ name: "state", type }], [readValues(text, 0, type)]), [0]);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new UsageError(`--initial-state: ${error.message}`, {
      hint: "States have the type of the keys: try --string",
    });
  }
  return states;
}
