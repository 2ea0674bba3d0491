import assert from "node:assert/strict";
import { shellIn } from "../../support/plugins.ts";

const EXAMPLES = new URL("../../../examples/plugins/", import.meta.url).pathname;
const TYPESCRIPT = JSON.parse(Deno.readTextFileSync(new URL("../../../deno.json", import.meta.url))).imports.typescript;

const INFERRED = `import { defineAggregate, defineCommand, defineFunction } from "tk";
const signature = { summary: "", takes: { x: "float64" }, returns: "string" } as const;
defineFunction({ ...signature, compute: ({ x }) => Array.from(x, (x) => x.toFixed()) });
// @ts-expect-error It declares text.
defineAggregate({ ...signature, compute: ({ x }) => x[0] });
defineCommand({
  summary: "",
  examples: [],
  operands: { column: { type: "string", help: "" } },
  fields: ({ operands }) => ({ [operands.column]: "float64" }),
  run: ({ operands, mapRows }) =>
    mapRows({ y: "string" }, async (row) => ({ y: await Deno.readTextFile(row[operands.column].toFixed()) }), {
      concurrency: 2,
    }),
});
// @ts-expect-error The sandbox starts no program.
new Deno.Command("ls");
// @ts-expect-error Nor has it a page.
document.title;
defineCommand({
  summary: "",
  examples: [],
  fields: { x: "float64", id: "int64?" },
  run({ mapRows, mapColumns }) {
    mapColumns({ y: "float32" }, ({ x }) => ({ y: Float32Array.from(x satisfies Float64Array) }));
    // @ts-expect-error A float32 column is no Float64Array.
    mapColumns({ y: "float32" }, ({ x }) => ({ y: x }));
    // @ts-expect-error z is not declared.
    mapRows({}, ({ z }) => ({}));
    // @ts-expect-error id may be null.
    mapRows({ y: "int64" }, ({ id }) => ({ y: id + 1n }));
    return mapRows({ y: "string" }, ({ x }) => ({ y: x.toFixed() }));
  },
});`;

Deno.test("TypeScript checks the new plugin and the examples against tk.d.ts alone, and infers their types", async () => {
  const tsc = `'${Deno.execPath()}' run -q -A --no-config ${TYPESCRIPT}/tsc`;
  const script =
    `tk plugin new area > /dev/null && cp ${EXAMPLES}*.ts . && ${tsc} --strict --noEmit --target esnext --module preserve *.ts`;
  assert.deepEqual(await shellIn({ "inferred.ts": INFERRED }, script), { status: 0, stdout: "", stderr: "" });
});
