import { defineCommand, UsageError } from "tk";
import { watchingJoinKeys } from "./_near-keys.ts";
import { pairWithOther } from "./_other.ts";
import { KEY_SPILLING_OPTIONS, spillingNeeds, streamingSpillingOf } from "./_spilling.ts";

const KINDS = ["left", "right", "full", "semi", "anti"] as const;
const PEOPLE = "id,name\n1,Ana\n2,Bo\n3,Cy\n";
const FILES = { "orders.csv": "buyer,name,sum\n2,tea,4\n1,jam,7\n2,rye,1\n9,oil,3\n" };

export default defineCommand({
  summary: "Add the columns of another table, matching records by key",
  description: "The result has the input's order and columns, then OTHER's columns without its keys; a name that " +
    "clashes gets `_2`. Text keys match exactly, typed keys by value, and an empty key matches nothing. Only " +
    "OTHER is held in memory; past --memory, both go through temporary files. The reading options apply to it too, except --types.",
  operands: { other: { type: "string", help: "The table to look records up in" } },
  options: {
    on: {
      type: "string",
      list: true,
      required: true,
      placeholder: "A[=B],...",
      help: "Key columns: A of the input, B of OTHER",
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
  }],
  parallel: true,
  plan: ({ operands, options }) => ({ kind: "join", text: `${operands.other} on ${options.on}` }),
  async run(context) {
    const { input, operands, options } = context;
    const kinds = KINDS.filter((kind) => options[kind]);
    if (kinds.length > 1) throw new UsageError(`--${kinds[0]} and --${kinds[1]} cannot be used together`);
    const { other, keys: on } = await pairWithOther(operands.other, options.on, context);
    const [watched, sampled] = watchingJoinKeys(input, other, on, context.warn);
    return watched.join(sampled, { kind: kinds[0], on }, streamingSpillingOf(options, context.host));
  },
});
