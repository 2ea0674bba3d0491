import assert from "node:assert/strict";
import { shellIn } from "../../support/plugins.ts";

const EXAMPLES = new URL("../../../examples/plugins/", import.meta.url).pathname;
const TYPESCRIPT = JSON.parse(Deno.readTextFileSync(new URL("../../../deno.json", import.meta.url))).imports.typescript;

const INFERRED = `import { defineCommand } from "tk";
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
