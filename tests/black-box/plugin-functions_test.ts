import assert from "node:assert/strict";
import { shellIn } from "../support/plugins.ts";

function plugin(members, topLevel = "") {
  return `import * as tk from "tk";\n${topLevel}\nexport default tk.definePlugin({ api: 1, name: "p", ${members} });`;
}

const declared = (takes, returns, compute) =>
  `{ summary: "A test", takes: ${takes}, returns: "${returns}", compute: ${compute} }`;
const ofNumber = (compute, returns = "float64") => declared(`{ x: "float64" }`, returns, compute);

const KIT = plugin(`
  functions: {
    twice: ${ofNumber("({ x }) => x.map((x) => 2 * x)")},
    whole: ${ofNumber("({ x }) => x.map(Math.floor)", "int64")},
    shout: ${declared(`{ text: "string" }`, "string", "({ text }) => text.map((text) => text + '!')")},
    odd: ${declared(`{ n: "int64" }`, "bool", "({ n }) => Array.from(n, (n) => n % 2n === 1n)")},
    later: ${declared(`{ t: "time", on: "bool" }`, "time", "({ t, on }) => t.map((t, i) => t + BigInt(on[i] * 1e6))")},
    root: ${ofNumber("({ x }) => x.map((x) => { if (x < 0) throw new tk.InputError('No root'); return x ** 0.5; })")},
  },
  aggregates: {
    product: ${ofNumber("({ x }) => x.reduce((a, b) => a * b)")},
    list: ${declared(`{ a: "string", n: "int64" }`, "string", "({ a, n }) => a.map((a, i) => a + n[i]).join('>')")},
  },
  commands: { pass: tk.defineCommand({ summary: "", run: ({ input }) => input.map(input.schema, (b) => (b.strings(0), b)) }) },
`);
const TABLE = "k,x\na,2\nb,\na,4\nc,9\n";

const run = (script, source = KIT, table = TABLE) =>
  shellIn({ "p.ts": source, "in.csv": table }, script, { TK_PLUGINS: "p.ts" });
const gives = (stdout) => ({ status: 0, stdout, stderr: "" });

Deno.test("functions take and give each type, and an empty argument gives an empty result", async () => {
  assert.deepEqual(
    await run(
      `tk map 'a = twice(x) + 1; b = shout(k); c = odd(x); d = later(t, x > 2); e = whole(x / 4)' in.csv then select a:e`,
      KIT,
      "k,x,t,id\né,9007199254740993,2024-01-01T00:00:00Z,1\n,,,2\nb,2,2024-01-01T00:00:00Z,3\n",
    ),
    gives(
      'a,b,c,d,e\n18014398509481984,é!,true,2024-01-01T00:00:01Z,2251799813685248\n"",,,,\n' +
        "5,b!,false,2024-01-01T00:00:00Z,0\n",
    ),
  );
});

Deno.test("a function works in filter, group, window and rules, and beside its plugin's command", async () => {
  assert.deepEqual(
    await run(`tk pass in.csv then filter 'twice(x) > 8' then pass
      tk group '' 's = twice(sum(twice(x)))' in.csv
      tk window 's = cumsum(twice(x))' in.csv then tail -n 1
      tk check --rule 'twice(x) < 10 or x is null' in.csv | grep -c 'x = "9"'`),
    gives("k,x\nc,9\ns\n60\nk,x,s\nc,9,30\n1\n"),
  );
});

Deno.test("a table rule takes a plugin's aggregates and functions", async () => {
  const { stdout } = await run(`tk check --table-rule 'product(x) == 72' --table-rule 'sum(twice(x)) == 30' in.csv
    tk check --table-rule 'twice(product(x)) < 100' in.csv`);
  assert.match(stdout, /^Valid[^]*table-constraint.*product\(x\) = "72"/);
});

Deno.test("an aggregate gets each group's values in order, and keeps a name that a later built-in has", async () => {
  assert.deepEqual(
    await run(`tk group k 'p = product(x), q = product(x + 1) / 3, l = list(k, x)' in.csv
      tk window 'p = product(x); l = list(k, x)' --by k --order x:desc in.csv`),
    gives("k,p,q,l\na,8,5,a2>a4\nb,,,\nc,9,3.33333333333333,c9\nk,x,p,l\na,2,8,a4>a2\nb,,,\na,4,8,a4>a2\nc,9,9,c9\n"),
  );
});

Deno.test("a large input gives the same with any threads, and when its groups go to disk", async () => {
  const table = `k,x,pad\n${
    Array.from({ length: 90_000 }, (_, i) => `${i % 30_000},${i % 7},${"p".repeat(190)}\n`).join("")
  }`;
  const { stdout, stderr } = await run(
    `for more in '--threads 1' '--threads 4' '--memory 1M'; do
      tk filter 'twice(x) > 0' in.csv then group k 'p = product(x), l = list(pad, x), m = max_by(pad, x), s = string_agg(pad), c = corr(x, k)' $more | cksum
    done | uniq | wc -l
    tk group '' 'n = len(list(pad, x))' in.csv`,
    KIT,
    table,
  );
  assert.deepEqual({ stdout, stderr }, { stdout: `1\nn\n${90_000 * 192 - 1}\n`, stderr: "" });
});

Deno.test("a record that a function refuses is located, and those before it come out", async () => {
  assert.deepEqual(await run("tk map 'y = root(x)' in.csv", KIT, "k,x\na,4\nb,\nc,-1\nd,-2\n"), {
    status: 1,
    stdout: "k,x,y\na,4,2\nb,,\n",
    stderr: "tk: in.csv, line 4: Plugin p: No root\n",
  });
});

const MISUSES = {
  "tk map 'y = twice(k)' in.csv": /line 2, column "k"/,
  "tk map 'y = odd(x / 4)' in.csv": /line 2, column "x \/ 4"/,
  "tk group '' 'product(k)' in.csv": /line 2, column "k"/,
  "tk map 'y = twice(x, 1)' in.csv": /Expected twice\(x\), found 2 arguments/,
  "tk map 'y = product(x)' in.csv": /product cannot be used here[^]*use `group`/,
  "tk group k 'product(x)' --partial in.csv": /--partial cannot be used with product/,
  "tk group k 'sum(twice(x))' --partial in.csv": /--partial cannot be used with twice/,
};
for (const [script, message] of Object.entries(MISUSES)) {
  Deno.test(`refused: ${script}`, async () => {
    const { status, stderr } = await run(script);
    assert.notEqual(status, 0);
    assert.match(stderr, message);
  });
}

const GUARDS = {
  "reading a file": ["() => [Deno.readTextFileSync('in.csv')]", /may not read in.csv/],
  "writing a file": ["() => [Deno.writeTextFileSync('made', '')]", /may not write made/],
  "reading a variable": ["() => [Deno.env.get('TK_HOME')]", /may not read the variable TK_HOME/],
  "making code through self": ["() => [self.Function('return 1')()]", /not available in the sandbox/],
  "reaching the runtime through self": ["() => [self.Deno.stdout]", /Deno.stdout is not available/],
  "giving too few values": ["() => [1]", /f must give an array with a value for each record/],
  "giving the wrong type": ["({ x }) => Array.from(x, () => 'many')", /It gave "many" for the field "f"/],
  "giving a promise": ["async ({ x }) => x", /an expression cannot wait/],
  "crashing": ["() => null.x", /Plugin p failed at p.ts:3: TypeError/],
  "never ending": ["() => { for (;;); }", /Plugin p timed out after 2 s/],
};
for (const [name, [compute, message]] of Object.entries(GUARDS)) {
  Deno.test(`a function is stopped from ${name}, whatever is granted, and -o is left alone`, async () => {
    const { stdout, stderr } = await run(
      `tk --allow-read=. --allow-write=. --allow-env=TK_HOME --plugin-timeout 2 map 'y = f(x)' in.csv -o out.csv; echo $?; ls`,
      plugin(`functions: { f: ${ofNumber(compute)} }`),
    );
    assert.equal(stdout, "2\nin.csv\np.ts\n");
    assert.match(stderr, message);
  });
}

Deno.test("what a function logs is escaped and goes to standard error, though its plugin has a timer", async () => {
  const source = plugin(
    `functions: { f: ${ofNumber("({ x }) => (console.log('\\x1b[2J'), x)")} }`,
    "setInterval(() => console.log('tick'), 1);",
  );
  const { stdout, stderr } = await run("tk filter 'f(x) > 5' in.csv", source);
  assert.equal(stdout, "k,x\nc,9\n");
  assert.match(stderr, /Plugin p: \\\w+\[2J/);
});

Deno.test("a function cannot take a name that the first release had", async () => {
  const { stderr } = await run("tk count in.csv", plugin(`functions: { sqrt: ${ofNumber("({ x }) => x")} }`));
  assert.equal(stderr, "tk: Plugin p cannot replace the built-in function sqrt\n");
});

Deno.test("plugin test runs the examples of formats, functions, aggregates and rules", async () => {
  const examples = (args, stdout, more = "") =>
    `examples: [{ task: "Works", args: ${JSON.stringify(args)}, stdin: "x\\n3\\n", stdout: "${stdout}", ${more} }]`;
  const source = plugin(`
    formats: { hi: { summary: "", write: () => ["hi"], ${examples(["cat", "--to", "hi"], "hi")} } },
    functions: { f: { ...${ofNumber("({ x }) => x")}, ${examples(["map", "x = f(x) + 1"], "x\\n4\\n")} } },
    aggregates: { g: { ...${ofNumber("() => 7")}, ${examples(["group", "", "x = g(x)"], "x\\n8\\n")} } },
    rules: { r: { summary: "", check: () => [], ${examples(["check", "--rule", "r", "then", "cat"], "x\\n3\\n")} } },
  `);
  const { stdout } = await run("tk plugin test p.ts | grep -v '^ '", source);
  assert.equal(stdout, "ok   hi: Works\nok   f: Works\nFAIL g: Works\nok   r: Works\n3 passed, 1 failed\n");
});

Deno.test("an installed plugin's functions are found by their calls, and listed in help", async () => {
  const script = `tk plugin add p.ts > /dev/null; unset TK_PLUGINS
    tk filter '1+twice(x) > 10' < in.csv; tk group '' 'p = product(x)' in.csv
    tk check --rule 'twice(x) < 10 or x is null' in.csv | grep -c 'x = "9"'; tk help functions | grep -c 'twice(x)'`;
  assert.deepEqual(await run(script), gives("k,x\nc,9\np\n72\n1\n1\n"));
});
