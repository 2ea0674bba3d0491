import assert from "node:assert/strict";
import { defineCommand, InputError } from "tk";
import { PLUGINS } from "../../../main.ts";
import { tk } from "../../support/tk.ts";

async function run(fields, body, stdin) {
  const probe = defineCommand({ summary: "", examples: [], fields, run: body });
  const { status, stdout, stderr } = await tk(["probe"], stdin, [...PLUGINS, {
    api: 1,
    name: "probe",
    commands: { probe },
  }]);
  return { status, stdout, stderr };
}

const VIEWS = {
  rows: ({ mapRows }) => mapRows({ y: "float64", name: "string" }, ({ x }) => ({ y: x * 2, name: `n${x}` })),
  columns: ({ mapColumns }) =>
    mapColumns(
      { y: "float64", name: "string" },
      ({ x }) => ({ y: x.map((x) => x * 2), name: Array.from(x, (x) => `n${x}`) }),
    ),
};

for (const [view, body] of Object.entries(VIEWS)) {
  Deno.test(`${view}: fields are replaced or appended, other cells keep their text, and empty gives empty`, async () => {
    const { stdout } = await run({ x: "float64" }, body, "Name,X,id\na,1.50,007\nb,,008\n");
    assert.equal(stdout, "Name,X,id,y\nn1.5,1.50,007,3\n,,008,\n");
  });

  Deno.test(`${view}: a cell of the wrong type is located, and the records before it come out`, async () => {
    const { status, stdout, stderr } = await run({ x: "float64" }, body, "x\n1\nmany\n");
    assert.deepEqual([status, stdout], [1, "x,y,name\n1,2,n1\n"]);
    assert.match(stderr, /stdin, line 3.*column "x": Expected a number, found "many"/);
  });
}

Deno.test("a missing field is named, with the nearest one", async () => {
  const { stderr } = await run({ depth: "float64" }, VIEWS.rows, "dept\n1\n");
  assert.match(stderr, /stdin, column "depth": The input lacks the field "depth" \(float64\).*\nhint: .*"dept"/);
});

Deno.test("rows come once and in order; null drops one, ? lets an empty cell in, and an error is located", async () => {
  let calls = 0;
  const body = ({ mapRows }) =>
    mapRows({ call: "int32" }, ({ x }) => {
      if (x === 3) throw new InputError("Three");
      calls++;
      return x === 1 ? null : { call: calls };
    });
  const { stdout, stderr } = await run({ x: "int32?" }, body, "x,y\n1,a\n,b\n2,c\n3,d\n");
  assert.equal(stdout, "x,y,call\n,b,2\n2,c,3\n");
  assert.match(stderr, /line 5.*: Three/);
});

Deno.test("a row function that forgets to return loses no record silently", async () => {
  const { status, stderr } = await run({}, ({ mapRows }) => mapRows({ y: "int32" }, () => {}), "x\n1\n");
  assert.equal(status, 2);
  assert.match(stderr, /must return an object/);
});
