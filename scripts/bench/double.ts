// The plugin that the benchmark sets against `tk map 'doubled = COLUMN * 2'`.
import { type Command, defineCommand, definePlugin } from "tk";

function doubling(column: string): Command {
  return defineCommand({
    summary: `Append twice ${column}`,
    fields: { [column]: "float64" },
    examples: [],
    run: ({ mapColumns }) =>
      mapColumns({ doubled: "float64" }, ({ [column]: values }) => {
        const doubled = new Float64Array(values.length);
        for (let i = 0; i < values.length; i++) doubled[i] = values[i] * 2;
        return { doubled };
      }),
  });
}

export default definePlugin({
  api: 1,
  name: "double",
  commands: { "double-amount": doubling("amount") },
});
