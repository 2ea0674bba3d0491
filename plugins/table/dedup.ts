import { defineCommand, selectColumns, UsageError } from "tk";
import { distinctRecords, KEY_SPILLING_OPTIONS, spillingNeeds, streamingSpillingOf } from "tk/internal";
import { watchingKeys } from "./_near-keys.ts";

const READINGS = "sensor,value\na,1\nb,2\na,3\na,1\n";

export default defineCommand({
  summary: "Keep one record for each key",
  description: "The records kept stay in the input's order. Keeping the first streams, and holds only the keys.",
  options: {
    on: { type: "string", list: true, placeholder: "COLS", help: "The key columns; the default is all" },
    keep: { type: "string", choices: ["first", "last"], default: "first", help: "Which record of a key to keep" },
    ...KEY_SPILLING_OPTIONS,
  },
  needs: ({ options }) => spillingNeeds(options),
  wholeInput: () => "picks",
  examples: [{
    task: "Drop records that repeat an earlier one",
    args: [],
    stdin: READINGS,
    stdout: "sensor,value\na,1\nb,2\na,3\n",
  }, {
    task: "Keep each sensor's latest reading",
    args: ["--on", "sensor", "--keep", "last"],
    stdin: READINGS,
    stdout: "sensor,value\nb,2\na,1\n",
  }],
  plan: ({ options }) => ({ kind: "distinct", text: `${options.keep} by ${options.on ?? "all columns"}` }),
  run({ input, options, host, warn }) {
    if (options.on === "") throw new UsageError("--on needs at least one column");
    const keys = options.on === undefined ? [...input.schema.keys()] : selectColumns(input.schema, options.on);
    const kept = distinctRecords(input, keys, options.keep, streamingSpillingOf(options, host));
    return watchingKeys(input.derive(input.schema, kept), keys, warn);
  },
});
