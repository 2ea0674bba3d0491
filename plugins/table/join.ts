import { defineCommand, selectColumns, UsageError } from "tk";
import { KEY_SPILLING_OPTIONS, spillingNeeds, streamingSpillingOf } from "tk/internal";
import { splitPair } from "./_lists.ts";
import { watchingJoinKeys } from "./_near-keys.ts";
import { pairWithOther } from "./_other.ts";

const KINDS = ["left", "right", "full", "semi", "anti"] as const;
const PEOPLE = "id,name\n1,Ana\n2,Bo\n3,Cy\n";
const FILES = { "orders.csv": "buyer,name,sum\n2,tea,4\n1,jam,7\n2,rye,1\n9,oil,3\n" };

export default defineCommand({
  summary: "Add the columns of another table, matching records by key",
  description: "The result has the input's order and columns, then OTHER's columns without its keys; a name that " +
    "clashes gets `_2`. Text keys match exactly, typed keys by value, and an empty key matches nothing. Only " +
    "OTHER is held in memory; past --memory, both go through temporary files. The reading options apply to it too, except --types, unless it has --other-options.",
  operands: { other: { type: "string", help: "The table to look records up in" } },
  options: {
    on: {
      type: "string",
      list: true,
      placeholder: "A[=B],...",
      help: "Key columns: A of the input, B of OTHER",
    },
    asof: {
      type: "string",
      placeholder: "A[=B]",
      help: "Match only OTHER's last record at or before the input's, by this time or number",
    },
    tolerance: { type: "string", placeholder: "T", help: "With --asof: how far before, such as 0.5 or '5 minutes'" },
    cross: { type: "flag", help: "Pair each record with every one of OTHER" },
    otherOptions: {
      type: "string",
      placeholder: "'OPTIONS'",
      help: "How to read OTHER, in place of the input's options, such as '--sheet 2 --skip-footer 1'",
    },
    left: { type: "flag", help: "Also keep the input's records that match nothing" },
    right: { type: "flag", help: "Also keep OTHER's records that match nothing, at the end" },
    full: { type: "flag", help: "Both --left and --right" },
    semi: { type: "flag", help: "Only keep the input's records that match, once each, and add no column" },
    anti: { type: "flag", help: "Only keep the input's records that match nothing" },
    ...KEY_SPILLING_OPTIONS,
  },
  needs: ({ operands, options }) => ({ ...spillingNeeds(options), read: [operands.other] }),
  wholeInput: ({ options }) => options.right || options.full ? "picks" : undefined,
  examples: [{
    task: "Put each person beside their orders",
    args: ["orders.csv", "--on", "id=buyer"],
    files: FILES,
    stdin: PEOPLE,
    stdout: "id,name,name_2,sum\n1,Ana,jam,7\n2,Bo,tea,4\n2,Bo,rye,1\n",
  }, {
    task: "Lose no record of either table",
    args: ["orders.csv", "--on", "id=buyer", "--full"],
    files: FILES,
    stdin: PEOPLE,
    stdout: "id,name,name_2,sum\n1,Ana,jam,7\n2,Bo,tea,4\n2,Bo,rye,1\n3,Cy,,\n9,,oil,3\n",
  }, {
    task: "Find who has ordered nothing",
    args: ["orders.csv", "--on", "id=buyer", "--anti"],
    files: FILES,
    stdin: PEOPLE,
    stdout: "id,name\n3,Cy\n",
  }, {
    task: "Give each payment the rate that held on its day",
    args: ["rates.csv", "--asof", "day=since"],
    files: { "rates.csv": "since,rate\n2024-01-01,1.10\n2024-02-01,1.08\n" },
    stdin: "day,sum\n2024-01-20,5\n2024-02-01,7\n",
    stdout: "day,sum,rate\n2024-01-20,5,1.10\n2024-02-01,7,1.08\n",
  }],
  parallel: true,
  plan: ({ operands: { other }, options: { on, asof } }) => ({
    kind: "join",
    text: `${other}${on ? ` on ${on}` : ""}${asof ? ` as of ${asof}` : ""}`,
  }),
  async run(context) {
    const { input, operands, options } = context;
    const kinds = KINDS.filter((kind) => options[kind]);
    if (kinds.length > 1) throw new UsageError(`--${kinds[0]} and --${kinds[1]} cannot be used together`);
    checkMatching(options);
    const { asof, tolerance } = options,
      list = asof === undefined ? options.on : options.on ? `${options.on},${asof}` : asof;
    if (asof !== undefined && selectColumns(input.schema, splitPair(asof)[0]).length !== 1) {
      throw new UsageError("--asof takes one column");
    }
    const { other, keys: on } = await pairWithOther(operands.other, list, context, { own: options.otherOptions });
    const asOf = asof === undefined ? undefined : { columns: on.pop()!, tolerance };
    const [watched, sampled] = on.length > 0 ? watchingJoinKeys(input, other, on, context.warn) : [input, other];
    return watched.join(sampled, { kind: kinds[0], on, asOf }, streamingSpillingOf(options, context.host));
  },
});

function checkMatching(
  { on, asof, tolerance, cross, right, full }:
    & Partial<Record<"on" | "asof" | "tolerance", string>>
    & Partial<Record<"cross" | "right" | "full", boolean>>,
): void {
  if (cross && (on ?? asof) !== undefined) {
    throw new UsageError("--cross pairs all records, so it takes no --on or --asof");
  }
  if (!cross && (on ?? asof) === undefined) {
    throw new UsageError("join needs --on", { hint: "It names the key columns. Or give --asof or --cross" });
  }
  if (asof === undefined && tolerance !== undefined) throw new UsageError("--tolerance needs --asof");
  if (asof !== undefined && (right || full)) {
    throw new UsageError(`--asof cannot go with --${right ? "right" : "full"}`);
  }
}
