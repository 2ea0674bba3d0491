import { defineCommand, RecordStream, selectColumns } from "tk";
import { KEY_SPILLING_OPTIONS, spillingNeeds, streamingSpillingOf, windowRecords } from "tk/internal";
import { sortKeysOf } from "./_sort-keys.ts";

const SALES = "shop,day,sold\nA,1,5\nB,1,2\nA,2,\nA,3,3\nB,2,6\n";

export default defineCommand({
  summary: "Compute columns from other records: running sums, ranks, moving means",
  description: `As map, with functions that look at the other records of a partition. The input's order is kept.

- \`row_number()\`, \`rank(x)\` and \`dense_rank(x)\` number records, from 1.
- \`lag(x, n?)\`, \`lead(x, n?)\`, \`fill_down(x)\` and \`fill_up(x)\` take a cell from another record.
- \`cumsum(x)\`, \`cummin(x)\` and \`cummax(x)\` are over the records so far.
- \`rolling_sum(x, n)\`, \`rolling_mean\`, \`rolling_min\` and \`rolling_max\` are over this record and the n - 1 before it.
  With \`"5 minutes"\` for n, they go by the time in --order.
- Any aggregate of group, such as \`sum(x)\`, is over the whole partition.

Without --order, what only looks back gives each record as it comes. On a live input it does so with --order too.`,
  operands: { statements: { type: "string", help: "Assignments, such as 'total = cumsum(x); share = x / sum(x)'" } },
  options: {
    by: { type: "string", list: true, placeholder: "COLS", help: "The columns that tell partitions apart" },
    order: { type: "string", list: true, placeholder: "KEYS", help: "The order within a partition, as sort takes it" },
    ...KEY_SPILLING_OPTIONS,
  },
  needs: ({ options }) => spillingNeeds(options),
  wholeInput: () => "picks",
  examples: [{
    task: "Keep a running total for each shop, and fill its gaps",
    args: ["total = cumsum(sold); sold = fill_down(sold)", "--by", "shop"],
    stdin: SALES,
    stdout: "shop,day,sold,total\nA,1,5,5\nB,1,2,2\nA,2,5,5\nA,3,3,8\nB,2,6,8\n",
  }, {
    task: "Rank each shop's days, the best first, with each one's share",
    args: ["place = rank(-sold); share = sold / sum(sold)", "--by", "shop"],
    stdin: SALES,
    stdout: "shop,day,sold,place,share\nA,1,5,1,0.625\nB,1,2,2,0.25\nA,2,,,\nA,3,3,2,0.375\nB,2,6,1,0.75\n",
  }],
  plan: ({ operands, options: { by, order } }) => ({
    kind: "window",
    text: `${operands.statements}${by ? ` by ${by}` : ""}${order ? ` in order of ${order}` : ""}`,
  }),
  async run({ input, operands, options, reading, host }) {
    const window = {
      statements: operands.statements,
      by: selectColumns(input.schema, options.by ?? ""),
      order: sortKeysOf(input.schema, options.order ?? ""),
      isLive: host.hasLiveInput(),
      expressions: reading,
    };
    return RecordStream.of(await windowRecords(input, window, streamingSpillingOf(options, host)));
  },
});
