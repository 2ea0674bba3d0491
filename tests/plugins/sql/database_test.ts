// Python's sqlite3 makes the databases that tk reads, and reads those that tk writes.
import assert from "node:assert/strict";
import { InputError } from "../../../core/mod.ts";
import { allRows, connect } from "../../../plugins/sql/sqlite/connection.ts";
import { restore } from "../../../plugins/sql/sqlite/restore.ts";
import { shell, startTk } from "../../support/executable.ts";
import { pythonWith } from "../../support/peers.ts";
import { output, tk, withFiles } from "../../support/tk.ts";

const python = pythonWith("import sqlite3");
const OPEN = "import sqlite3, json, os\ndb = sqlite3.connect('x.db')\n";
const ask = (at, query) => python.json(`${OPEN}print(json.dumps(db.execute(${JSON.stringify(query)}).fetchall()))`, at);
const namesIn = (at) => [...Deno.readDirSync(at)].map(({ name }) => name).sort();

/** A test whose folder has `x.db`, as `script` leaves it. Without `closes`, its log stays as a crash would leave it. */
function withDatabase(name, script, use, closes = true) {
  Deno.test(`sqlite: ${name}`, python, () =>
    withFiles({}, async (at) => {
      const end = closes ? "db.close()" : "os._exit(0)";
      await python.run(["-c", `${OPEN}db.executescript(${JSON.stringify(script)})\n${end}`], { cwd: at });
      await use(`${at}/x.db`, at);
    }));
}

const SHOP = `create table items(id integer primary key, name text not null, kg real);
  insert into items values (1, 'saw', 2.5), (9007199254740993, '007', null);
  create table orders(item references items on delete cascade, n int default 1); insert into orders values (1, 4);
  create view heavy as select name from items where kg > 1;`;

withDatabase(
  "every class of cell is read as it is",
  `create table t(i int, mixed, f, b blob, yes boolean, s text);
   insert into t values (-9223372036854775808, 1, 9007199254740993, x'00ff', 1, 'a' || char(0) || 'é'),
     (null, '007', 0.5, null, 0, '');`,
  async (file) =>
    assert.equal(
      await output(["cat", file, "--to", "jsonl"]),
      '{"i":-9223372036854775808,"mixed":1,"f":9007199254740993,"b":"AP8=","yes":true,"s":"a\\u0000é"}\n' +
        '{"i":null,"mixed":"007","f":0.5,"b":null,"yes":false,"s":""}\n',
    ),
);

withDatabase("--table picks a table or a view, and without it they are listed", SHOP, async (file) => {
  assert.equal(await output(["cat", file, "--table", "Heavy"]), "name\nsaw\n");
  assert.match((await tk(["cat", file])).stderr, /several tables: "heavy", "items", "orders"\nhint: .*--table/);
  assert.match((await tk(["cat", file, "--table", "item"])).stderr, /Did you mean "items"/);
  assert.match((await tk(["cat", file, "--table", "items", "-o", file, "--to", "csv"])).stderr, /would lose/);
});

withDatabase("a pipe and a compressed file are read by the real executable", SHOP, async (_, cwd) => {
  const script = `cat x.db | tk cat --table heavy; gzip -k x.db; tk count x.db.gz --table items
    tk sql 'select a.name, b.kg from items a join items_2 b using (id)' x.db x.db.gz`;
  assert.deepEqual(await shell(script, { cwd }), {
    status: 0,
    stdout: "name\nsaw\n2\nname,kg\nsaw,2.5\n007,\n",
    stderr: "",
  });
});

const IN_WAL = "pragma journal_mode = wal; create table t(a); insert into t values (1), (2);";

withDatabase("rows that are only in the log are read", IN_WAL, async (file, at) => {
  assert.ok(namesIn(at).includes("x.db-wal"));
  assert.equal(await output(["cat", file]), "a\n1\n2\n");
}, false);

withDatabase("reading a database in WAL mode leaves nothing beside it", IN_WAL, async (file, at) => {
  assert.equal(await output(["sql", "select sum(a) s from x", file]), "s\n3\n");
  assert.deepEqual(namesIn(at), ["x.db"]);
});

withDatabase("damage is an error that names the file", SHOP, async (file, at) => {
  Deno.writeFileSync(`${at}/cut.db`, Deno.readFileSync(file).subarray(0, 5000));
  Deno.writeTextFileSync(`${at}/text.db`, "a,b\n");
  for (const name of ["cut.db", "text.db"]) {
    const { status, stderr } = await tk(["cat", `${at}/${name}`, "--table", "items"]);
    assert.deepEqual([status, stderr.includes(name)], [1, true]);
  }
});

Deno.test("sqlite: text that is named .db is still text", () =>
  withFiles({ "a.db": "k\n1\n" }, async (at) => assert.equal(await output(["cat", `${at}/a.db`]), "k\n1\n")));

const NUMBERS = "with recursive n(i) as (values (1) union all select i + 1 from n where i < 3000)";

for (const setting of ["page_size = 512", "page_size = 65536", "encoding = 'UTF-16be'"]) {
  withDatabase(
    `tk's reader of images agrees with SQLite, with ${setting}`,
    `pragma ${setting};
     create table a(id integer primary key, v, twice as (id * 2), w as (id + 1) stored, t text);
     ${NUMBERS} insert into a(id, v, t) select (i - 1500) * i * i * i * i, iif(i % 2, -i * i * i, i / 7.0), printf('%.*c', i, 'é') from n;
     alter table a add late default 'x';
     create table b(v, k text, j int, primary key (j, k)) without rowid;
     ${NUMBERS} insert into b select randomblob(i), printf('%.*c', i % 700, 'k'), -i from n;
     create view c as select count(*) from b;`,
    async (file) => {
      const [real, copy, image] = [await connect(file, true), await connect(), Deno.readFileSync(file)];
      restore(copy, image, "x.db");
      for (const table of "abc") assert.deepEqual(...[copy, real].map((db) => allRows(db, `select * from ${table}`)));
      assert.equal(await output(["group", "", "s = sum(j)", file, "--table", "b"]), "s\n-4501500\n");
      const empty = await connect();
      assert.throws(() => restore(empty, image.subarray(0, image.length / 2), "x.db"), InputError);
      for (const database of [real, copy, empty]) database.close();
    },
  );
}

withDatabase("writing changes only the table that is named", SHOP, async (file, at) => {
  const write = (stdin, ...options) => tk(["cat", "--infer", "-o", file, ...options], stdin);
  assert.equal((await write('a,"b""",c,A\n1,007,0.5,true\n,x,,false\n')).status, 0);
  assert.deepEqual(await ask(at, "select * from x"), [[1, "007", 0.5, 1], [null, "x", null, 0]]);
  assert.match((await write("id\n5\n", "--out-table", "ITEMS")).stderr, /already has a table.*\nhint: .*--if-exists/);
  assert.match((await write("id\n5\n", "--out-table", "heavy", "--if-exists", "replace")).stderr, /is a view/);
  await write("id\n5\n", "--out-table", "items", "--if-exists", "replace");
  assert.deepEqual(await ask(at, "select * from items, orders"), [[5, 1, 4]]);
});

withDatabase("appending matches columns by name, and adds all records or none", SHOP, async (file, at) => {
  const append = (stdin) => tk(["cat", "-o", file, "--out-table", "items", "--if-exists", "append"], stdin);
  assert.equal((await append("kg,Name,id\n,012,2\n")).status, 0);
  assert.deepEqual(await ask(at, "select * from items where id = 2"), [[2, "012", null]]);
  const before = Deno.readFileSync(file);
  assert.match((await append("id,name\n3,a\n1,b\n")).stderr, /Cannot add record 2 .*UNIQUE/);
  assert.match((await append("id,nmae\n3,a\n")).stderr, /no column "nmae"\nhint: Did you mean "name"/);
  assert.equal((await append("id,name\n3,a\n4,b,c\n")).status, 1);
  assert.deepEqual([Deno.readFileSync(file), namesIn(at)], [before, ["x.db"]]);
});

withDatabase(
  "a table is read and written in one run",
  `create table x(i, pad); ${NUMBERS} insert into x select i, printf('%.*c', 2000, 'p') from n;`,
  async (file, at) => {
    await output(["cat", file, "-o", file, "--if-exists", "append"]);
    await output(["head", "-n", "1", file, "-o", file, "--if-exists", "append"]);
    await output(["sql", "select count(*), sum(i) from x", file, "-o", file, "--if-exists", "replace"]);
    assert.deepEqual(await ask(at, "select * from x"), [[6001, 3000 * 3001 + 1]]);
  },
);

withDatabase("the log of a removed database is not left to damage a new one", IN_WAL, async (file) => {
  Deno.removeSync(file);
  assert.match((await tk(["cat", "-o", file], "a\n1\n")).stderr, /x.db-wal" is left from an earlier database/);
}, false);

withDatabase(
  "virtual tables and views with functions are read, and a broken view spoils no other",
  `create virtual table notes using fts5(body); insert into notes values ('red saw'), ('blue axe');
   create view root as select sqrt(count(*) + 2) r from notes; create view broken as select * from gone;`,
  async (file) => {
    assert.equal(await output(["cat", file]), "body\nred saw\nblue axe\n");
    assert.equal(await output(["cat", file, "--table", "root"]), "r\n2\n");
    assert.equal(await output(["sql", "select * from notes where notes match 'axe'", file]), "body\nblue axe\n");
  },
);

Deno.test("sqlite: a new database is made whole or not at all", python, () =>
  withFiles({}, async (at) => {
    const write = (stdin, ...options) => tk(["cat", "-o", `${at}/x.db`, ...options], stdin);
    assert.equal((await write("a,b\n1,2\n3,4,5\n")).status, 1);
    assert.match((await write("a\n18446744073709551615\n", "--types", "a=uint64")).stderr, /line 2.*too large/);
    assert.deepEqual(namesIn(at), []);
    await write("a,t\n1.50,2024-01-31 10:00+01:00\n", "--types", "t=time");
    assert.deepEqual(await ask(at, "select * from x, pragma_integrity_check"), [[
      "1.50",
      "2024-01-31T09:00:00Z",
      "ok",
    ]]);
    assert.deepEqual(namesIn(at), ["x.db"]);
  }));

Deno.test("sqlite: a database goes to standard output and comes back", async () => {
  const { bytes } = await tk(["cat", "--to", "sqlite"], "a\n007\n");
  assert.equal(await output(["sql", "select a from records"], bytes), "a\n007\n");
});

Deno.test(
  "sql: Ctrl-C ends an endless query, and leaves no file",
  { ignore: Deno.build.os === "windows" },
  () =>
    withFiles({}, async (cwd) => {
      const query = "with recursive n(i) as (select sum(x) from stdin union all select i + 1 from n) select i from n";
      const child = startTk(["sql", query, "--memory", "1M", "--temp-dir", cwd, "-o", "out.db"], { cwd });
      await new Blob(["x\n1\nNA\n"]).stream().pipeTo(child.stdin);
      // The notice of NA comes as the table is loaded.
      const stderr = child.stderr.getReader();
      await stderr.read();
      await new Promise((resolve) => setTimeout(resolve, 500));
      child.kill("SIGINT");
      assert.equal((await child.status).code, 130);
      await Promise.all([stderr.cancel(), child.stdout.cancel()]);
      assert.deepEqual(namesIn(cwd), []);
    }),
);
