import assert from "node:assert/strict";
import { parse } from "tk";
import { Random } from "../../../scripts/fuzz/shared/random.ts";
import { peer } from "../../support/peers.ts";
import { output, tk, withFiles } from "../../support/tk.ts";

const duckdb = peer("duckdb");
const TYPES = "{id: 'BIGINT', k: 'VARCHAR', t: 'TIMESTAMP', v: 'DECIMAL(18,2)', s: 'VARCHAR'}";

/** Every column but `id` has nulls and ties. */
function randomTable(seed, rowCount, keyCount) {
  const random = new Random(seed), orNull = (text) => random.below(8) === 0 ? "" : text;
  const row = (_, id) => [
    id,
    orNull(`k${random.below(keyCount)}`),
    orNull(new Date(1.7e12 + 60_000 * random.below(rowCount / keyCount * 2)).toISOString().slice(0, 19)),
    orNull((random.below(300) - 100) / random.pick([1, 10, 100])),
    orNull(random.pick(["ash", "elm", "fir", "oak", "yew"])),
  ];
  return `id,k,t,v,s\n${Array.from({ length: rowCount }, row).join("\n")}\n`;
}

async function assertAgrees(args, sql, folder) {
  const tables = ["a", "b"].map((name) =>
    `${name} AS (FROM read_csv('${folder}/${name}.csv', columns = ${TYPES}, header = true))`
  );
  const theirs = parse(await duckdb.run(["-csv", "-nullvalue", "", "-c", `WITH ${tables} ${sql}`])),
    ours = parse(await output(args));
  assert.equal(ours.length, theirs.length, args.join(" "));
  ours.slice(1).forEach((row, index) =>
    theirs[index + 1].forEach((expected, column) => {
      const cell = row[column], isNear = cell !== "" && expected !== "" && Math.abs(cell - expected) < 1e-9;
      assert.ok(
        cell === expected || isNear,
        `${args.join(" ")}: row ${index}, ${ours[0][column]}: ${cell} for ${expected}`,
      );
    })
  );
}

const SO_FAR = "(w ROWS UNBOUNDED PRECEDING)", LAST_3 = "(w ROWS 2 PRECEDING)";
const WHOLE = "(w ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING)";
const FUNCTIONS = {
  "row_number()": "row_number() OVER w",
  "rank(v)": "if(v IS NULL, NULL, rank() OVER (p ORDER BY v))",
  "dense_rank(-v)": "if(v IS NULL, NULL, dense_rank() OVER (p ORDER BY v DESC))",
  "rank(s)": "if(s IS NULL, NULL, rank() OVER (p ORDER BY s))",
  "lag(s)": "lag(s) OVER w",
  "lag(v * 2, 3)": "lag(v * 2, 3) OVER w",
  "lead(v, 2)": "lead(v, 2) OVER w",
  "cumsum(v)": `sum(v) OVER ${SO_FAR}`,
  "cummin(v)": `min(v) OVER ${SO_FAR}`,
  "cummax(s)": `max(s) OVER ${SO_FAR}`,
  "fill_down(v)": `last_value(v IGNORE NULLS) OVER ${SO_FAR}`,
  "fill_up(s)": "first_value(s IGNORE NULLS) OVER (w ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING)",
  "rolling_sum(v, 3)": `sum(v) OVER ${LAST_3}`,
  "rolling_mean(v / 3, 3)": `avg(v / 3) OVER ${LAST_3}`,
  "rolling_min(v, 3)": `min(v) OVER ${LAST_3}`,
  "rolling_max(v, 3)": `max(v) OVER ${LAST_3}`,
  "v - mean(v)": "v - avg(v) OVER p",
  "count()": "count() OVER p",
  "median(v)": "median(v::DOUBLE) OVER p",
  "first(s)": `first_value(s IGNORE NULLS) OVER ${WHOLE}`,
  "cumsum(v) / sum(abs(v) + 1)": `sum(v) OVER ${SO_FAR} / sum(abs(v) + 1) OVER p`,
};

function assertWindowsAgree(table, calls, by, order, memory = "2G") {
  const statements = calls.map((call, index) => `c${index} = ${call}`).join("; "),
    partition = by && `PARTITION BY ${by}`;
  const sql = `SELECT ${calls.map((call) => FUNCTIONS[call])} FROM a WINDOW p AS (${partition}),
    w AS (${partition} ORDER BY ${order && `${order.replace(":", " ")},`} id) ORDER BY id`;
  return withFiles({ "a.csv": table, "b.csv": randomTable(0, 1, 1) }, (folder) => {
    const options = ["--by", by, "--order", order, "--memory", memory];
    return assertAgrees(["window", statements, ...options, `${folder}/a.csv`, "then", "select", "6:"], sql, folder);
  });
}

Deno.test("Window functions agree with DuckDB", duckdb, async () => {
  for (const [seed, [by, order]] of [["k", ""], ["k", "t"], ["", "s:desc,v"]].entries()) {
    await assertWindowsAgree(randomTable(seed, 400, 4), Object.keys(FUNCTIONS), by, order);
  }
  await assertWindowsAgree(randomTable(3, 9000, 700), Object.keys(FUNCTIONS), "k", "");
});

Deno.test("They still do when the records, the values or the keys do not fit in memory", duckdb, async () => {
  const calls = ["rank(v)", "dense_rank(-v)", "lead(v, 2)", "first(s)", "cumsum(v) / sum(abs(v) + 1)"];
  await assertWindowsAgree(randomTable(4, 9000, 3), calls, "k", "t", "40K");
  await assertWindowsAgree(randomTable(5, 9000, 3000), ["rank(v)", "cumsum(v) / sum(abs(v) + 1)"], "k", "", "40K");
});

Deno.test(
  "Frames of time, and the new aggregates, agree with DuckDB",
  duckdb,
  () =>
    withFiles({ "a.csv": randomTable(5, 600, 5), "b.csv": randomTable(0, 1, 1) }, async (folder) => {
      const file = `${folder}/a.csv`,
        inFrame = `FROM a o WHERE o.k IS NOT DISTINCT FROM a.k AND o.t > a.t - INTERVAL 5 MINUTE
      AND (o.t < a.t OR o.t = a.t AND o.id <= a.id)`;
      await assertAgrees(
        [
          "window",
          'x = rolling_sum(v, "5 minutes"); y = rolling_max(v, "300 s")',
          "--by=k",
          "--order=t",
          file,
          "then",
          "select",
          "x,y",
        ],
        `SELECT (SELECT sum(o.v) ${inFrame}), (SELECT max(o.v) ${inFrame}) FROM a ORDER BY id`,
        folder,
      );
      await assertAgrees(
        ["group", "k", 'corr(v, id), min_by(s, id), max_by(v, id), string_agg(s, "; ")', file, "then", "sort", "k"],
        "SELECT k, corr(v, id), min_by(s, id), max_by(v, id), string_agg(s, '; ' ORDER BY id) FROM a GROUP BY k ORDER BY k",
        folder,
      );
    }),
);

// DuckDB leaves open which of equal times matches, and may match a null time.
Deno.test("As-of joins agree with DuckDB", duckdb, async () => {
  for (const [rowCount, keyCount, memory] of [[400, 4, "2G"], [9000, 50, "40K"]]) {
    const files = { "a.csv": randomTable(7, rowCount, keyCount), "b.csv": randomTable(8, rowCount, keyCount) };
    await withFiles(files, async (folder) => {
      for (
        const [on, column, tolerance, within] of [["k", "t"], ["", "v"], ["k", "t", "2 minutes", "INTERVAL 2 MINUTE"], [
          "k",
          "v",
          "0.3",
          "0.3",
        ]]
      ) {
        const options = [...on ? ["--on", on] : [], ...tolerance ? ["--tolerance", tolerance] : [], "--memory", memory];
        await assertAgrees(
          [
            "join",
            `${folder}/b.csv`,
            "--asof",
            column,
            "--left",
            ...options,
            `${folder}/a.csv`,
            "then",
            "select",
            "id,id_2",
          ],
          `SELECT a.id, ${
            within ? `if(a.${column} - l.${column} <= ${within}, l.id, NULL)` : `if(a.${column} IS NULL, NULL, l.id)`
          } FROM a ASOF LEFT JOIN
            (SELECT ${on && "k,"} ${column}, max(id) AS id FROM b WHERE ${column} IS NOT NULL GROUP BY ALL) l
            ON ${on && "a.k = l.k AND"} a.${column} >= l.${column} ORDER BY a.id`,
          folder,
        );
      }
    });
  }
});

const column = async (statement, cells, ...options) =>
  (await output(["window", `r = ${statement}`, ...options, "then", "select", "r"], `x\n${cells.join("\n")}\n`)).split(
    "\n",
  ).slice(1, -1);

Deno.test("Running sums of decimals are exact, however long", async () => {
  assert.deepEqual(await column("cumsum(x)", ["0.1", "0.2", "-0.3", "1e-3"]), ["0.1", "0.3", "0", "0.001"]);
  assert.deepEqual(await column("cumsum(x)", ["9007199254740993", "0.5", "-9007199254740993"]), [
    "9007199254740993",
    "9007199254740993.5",
    "0.5",
  ]);
  assert.deepEqual(await column("rolling_sum(x, 2)", ["12345678901234567890.5", "0.1", "0.2"]), [
    "12345678901234567890.5",
    "12345678901234567890.6",
    "0.3",
  ]);
  assert.deepEqual(await column("cumsum(x)", ['"$1,200.10"', "NA", "-$0.20"]), ["1200.1", "1200.1", "1199.9"]);
});

Deno.test("A huge or infinite value leaves no trace once it is out of the frame", async () => {
  assert.deepEqual((await column("rolling_sum(x / 3, 2)", ["1e40", "1e20", "3", "3", "inf", "3", "6"])).slice(3), [
    "2",
    "inf",
    "inf",
    "3",
  ]);
  assert.deepEqual(await column("rolling_mean(x, 1)", ["nan", "2"]), ["nan", "2"]);
});

Deno.test("A cell from another record keeps its spelling and its reading", async () => {
  assert.deepEqual(await column("cummax(x)", ["2 Jan 2024", "1 Jan 2024", "1 Feb 2024"]), [
    "2 Jan 2024",
    "2 Jan 2024",
    "1 Feb 2024",
  ]);
  assert.equal(
    await output(["window", "p = lag(x); d = x - p"], "n;x\na;1.200,50\nb;1.300,00\n"),
    'n,x,p,d\na,"1.200,50",,\nb,"1.300,00","1.200,50",99.5\n',
  );
});

Deno.test("A statement sees the results before it, and --by the input's cells", async () => {
  assert.equal(
    await output(
      ["window", "k = 1; n = row_number(); n = n + max(n); m = lead(rank(-n))", "--by", "k"],
      "k\na\nb\na\n",
    ),
    "k,n,m\n1,3,1\n1,2,\n1,4,\n",
  );
});

Deno.test("A cell that is no number is a located error, after the records before it", async () => {
  const text = "t,x\n3,1\n2,2\n1,oops\n";
  const streamed = await tk(["window", "s = cumsum(x)"], text),
    sorted = await tk(["window", "s = cumsum(x)", "--order", "t"], text);
  assert.equal(streamed.stdout, "t,x,s\n3,1,1\n2,2,3\n");
  for (const { stderr } of [streamed, sorted]) assert.match(stderr, /line 4, column "x": .*"oops"/);
});

Deno.test("A mistake in a window points at itself", async () => {
  const cases = [
    ["rolling_sum(x, 0)", /whole number from 1\n.*\n +\^\n/],
    ["lag(x, x)", /whole number from 0/],
    ['rolling_sum(x, "5 minutes")', /needs a column of times[^]*--order/],
    ['rolling_sum(x, "1 month")', /Months differ/],
    ["rank()", /rank cannot take 0 arguments/],
    ["lag(x) + yy", /No column is named "yy"[^#]*$/],
  ];
  for (const [call, message] of cases) assert.match((await tk(["window", `r = ${call}`], "x\n1\n")).stderr, message);
  for (const args of [["map", "c = cumsum(x)"], ["group", "", "c = cumsum(x)"]]) {
    assert.match((await tk(args, "x\n1\n")).stderr, /use `window`/);
  }
});

Deno.test("A live input in --order streams, and one out of order is refused", async () => {
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const args = ["window", 's = rolling_sum(x, "2 s")', "--order", "t", `tcp:127.0.0.1:${listener.addr.port}`];
  const result = tk(args), connection = await listener.accept();
  const times = ["00", "01", "02", "01"].map((second) => `2024-01-01T00:00:${second},1\n`);
  await connection.write(new TextEncoder().encode(`t,x\n${times.join("")}`));
  const { stdout, stderr } = await result;
  connection.close();
  listener.close();
  assert.deepEqual(parse(stdout).map((row) => row[2]), ["s", "1", "2", "2"]);
  assert.match(stderr, /line 5, column "t": This record is out of order/);
});

Deno.test("head and tail keep so many of each key, in the input's order", async () => {
  const text = randomTable(9, 9000, 40), rows = parse(text).slice(1), groups = Map.groupBy(rows, (row) => row[1]);
  const cases = [["head", "3", [0, 3]], ["tail", "3", [-3]], ["tail", "+200", [199]], ["tail", "1000000000", [0]], [
    "tail",
    "0",
    [0, 0],
  ]];
  for (const [name, count, range] of cases) {
    const kept = new Set([...groups.values()].flatMap((group) => group.slice(...range)));
    assert.deepEqual(
      parse(await output([name, "-n", count, "--by", "k"], text)).slice(1),
      rows.filter((row) => kept.has(row)),
    );
  }
  assert.equal(
    await output(["sort", "x:desc", "then", "head", "-n", "1", "--by", "k"], "k,x\na,3\na,2\nb,1\n"),
    "k,x\na,3\nb,1\n",
  );
});

Deno.test("A cross join pairs all records, and --asof refuses what it cannot compare", () =>
  withFiles({ "b.csv": "t,y\n1700000000000000001,p\n1700000000000000003,q\n" }, async (folder) => {
    const join = (text, ...options) => tk(["join", `${folder}/b.csv`, ...options, "then", "select", "y"], text);
    assert.equal((await join("t\n1\n2\n", "--cross")).stdout, "y\np\nq\np\nq\n");
    assert.equal((await join("t\n1700000000000000000\n1700000000000000002\n", "--asof", "t")).stdout, "y\np\n");
    assert.match((await join("t\n2024-01-01\n", "--asof", "t")).stderr, /line 2, column "t": Expected a number/);
    assert.match((await join("t\n1\n", "--asof", "t", "--tolerance", "5 s")).stderr, /takes no unit/);
  }));

Deno.test("Lists, modes of text and picks by key are the same when merged from shards", () =>
  withFiles({ "a.csv": randomTable(11, 500, 4) }, async (folder) => {
    const args = [
      "group",
      "k",
      "list(s), list(v * 1), mode(s), mode(v), max_by(id, v), corr(id, v), string_agg(s)",
      `${folder}/a.csv`,
    ];
    const parts = await Promise.all([1, 2, 3].map((shard) => output([...args, "--shard", `${shard}/3`, "--partial"])));
    assert.equal(await output(["merge"], parts.join("")), await output(args));
    assert.equal(
      await output(
        ["group", "", "a = list(s), b = list(len(s)), m = mode(s), c = corr(len(s), 1)", "--to", "jsonl"],
        's,n\n007,\n"x""",\n007,\n,1\nyy,\nz,\n',
      ),
      '{"a":["007","x\\"","007","yy","z"],"b":[3,2,3,0,2,1],"m":"007","c":null}\n',
    );
  }));

Deno.test("OTHER can have reading options of its own", () =>
  withFiles({ "b.csv": "k;y\n1;p\nTotal;1\n" }, async (folder) => {
    const join = (options) =>
      tk(["join", `${folder}/b.csv`, "--on", "k", "--fields", "k", "--other-options", options], "1\nTotal\n");
    const { stdout, stderr } = await join("-d ';' --skip-footer 1");
    assert.deepEqual([stdout, stderr], ["k,y\n1,p\n", ""]);
    assert.match((await join("-o x.csv")).stderr, /not "--output"/);
  }));

Deno.test("A list keeps its items' type in Parquet, and a sum of integers is one", () =>
  withFiles({}, async (folder) => {
    const file = `${folder}/a.parquet`;
    await output(
      ["window", "l = list(n); s = cumsum(n); t = list(k)", "--types", "n=int", "-o", file],
      "k,n\na,9007199254740993\nb,2\n",
    );
    assert.equal(
      await output(["tail", "-n", "1", file, "then", "select", "l,s,t", "--to", "jsonl"]),
      '{"l":[9007199254740993,2],"s":9007199254740995,"t":["a","b"]}\n',
    );
  }));
