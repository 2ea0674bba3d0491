// Random tables and chains of commands on them. Each step also has its SQL, in which `o` is a record's place.
import { Random } from "../../scripts/fuzz/shared/random.ts";

/** `a` and `b` are text with few and many values, `n` integers and `x` quarters, whose sums are exact. */
export function randomTable(random, rowCount, { keyCount = rowCount } = {}) {
  const orEmpty = (cell) => random.oneIn(12) ? "" : cell;
  const row = () => [
    orEmpty(random.pick(["p", "q", "é", '"r,s"', '"two\nlines"', "long ".repeat(60) + "end"])),
    orEmpty(`k${random.below(keyCount)}`),
    orEmpty(random.below(2000) - 1000),
    orEmpty(random.below(400) / 4),
  ];
  return `a,b,n,x\n${random.list(rowCount, rowCount, () => `${row()}`.replace(/^,,,$/, "p,,,") + "\n").join("")}`;
}

export function otherTable(random, rowCount) {
  const row = (index) => `${random.oneIn(30) ? "" : `k${random.below(rowCount)}`},w${index}\n`;
  return `b,w\n${random.list(rowCount, rowCount, row).join("")}`;
}

const isText = (column) => "abw".includes(column);

/** Each takes the columns so far, and gives the arguments, the query on `t`, and the columns after it. */
const STEPS = {
  filter(random, columns) {
    const column = random.pick(columns), test = isText(column) ? `${column} > 'k5'` : `${column} > ${random.below(20)}`;
    return [["filter", test], `FROM t WHERE ${test}`];
  },
  map(random, columns) {
    const column = random.pick(columns), value = isText(column) ? `upper(${column})` : `${column} * 2 + 1`;
    return [["map", `${column} = ${value}`], `SELECT * REPLACE (${value} AS ${column}) FROM t`];
  },
  select(random, columns) {
    const kept = columns.filter((column, index) => column === "b" || index === 0 || random.oneIn(2)).reverse();
    return [["select", kept.join()], `SELECT ${kept}, o FROM t`, kept];
  },
  sort(random, columns) {
    const keys = random.list(1, 2, () => [random.pick(columns), random.pick(["asc", "desc"])]);
    const order = keys.map(([column, way]) => `${column} ${way} NULLS LAST`);
    return [["sort", keys.map((key) => key.join(":")).join()], placed("FROM t", `${order}, o`, columns)];
  },
  head(random) {
    const count = random.pick([1, 7, 300]);
    return [["head", "-n", String(count)], `FROM t ORDER BY o LIMIT ${count}`];
  },
  dedup(random, columns) {
    const keys = random.list(1, 2, () => random.pick(columns)), isLast = random.oneIn(2);
    const query = `FROM t QUALIFY row_number() OVER (PARTITION BY ${keys} ORDER BY o ${isLast ? "DESC" : ""}) = 1`;
    return [["dedup", "--on", keys.join(), "--keep", isLast ? "last" : "first"], query];
  },
  frequency(random, columns) {
    const key = random.pick(columns), counted = `SELECT ${key}, count() AS m, min(o) AS o FROM t GROUP BY ${key}`;
    if (key === "m") return undefined;
    return [["frequency", key, "then", "rename", "count=m"], placed(counted, "m DESC, o", [key, "m"]), [key, "m"]];
  },
  group(random, columns) {
    const keys = columns.filter((column) => isText(column) && !random.oneIn(3));
    const measure = columns.find((column) => !isText(column) && random.oneIn(2));
    if (keys.length === 0 || !measure) return undefined;
    const results = ["n", "x", "m"].map((name) => [name, random.pick(Object.keys(AGGREGATES))]);
    const sql = results.map(([name, kind]) => `${AGGREGATES[kind].replaceAll("_", `t.${measure}`)} AS ${name}`);
    return [
      ["group", keys.join(), results.map(([name, kind]) => `${name} = ${kind}(${measure})`).join()],
      `SELECT ${keys}, ${sql}, min(o) AS o FROM t GROUP BY ${keys}`,
      [...keys, "n", "x", "m"],
    ];
  },
  join(random, columns, other) {
    if (!columns.includes("b") || columns.includes("w")) return undefined;
    const kind = random.pick(["inner", "left", "right", "full", "semi", "anti"]);
    const args = ["join", other, "--on", "b", ...kind === "inner" ? [] : [`--${kind}`]];
    if (kind === "semi" || kind === "anti") return [args, `FROM t ${kind} JOIN other USING (b)`];
    const joined = `SELECT ${columns}, w, o, p FROM t ${kind} JOIN other USING (b)`;
    return [args, placed(joined, "o NULLS LAST, p", [...columns, "w"]), [...columns, "w"]];
  },
};

const AGGREGATES = {
  count: "count(_)",
  distinct: "count(DISTINCT _)",
  sum: "sum(_)",
  min: "min(_)",
  max: "max(_)",
  median: "median(_)",
  first: "first(_ ORDER BY o) FILTER (_ IS NOT NULL)",
  last: "last(_ ORDER BY o) FILTER (_ IS NOT NULL)",
};

function placed(query, order, columns) {
  return `SELECT ${columns}, row_number() OVER (ORDER BY ${order}) AS o FROM (${query})`;
}

/** `commands` has the arguments of each step. `sql` reads the tables `input` and `other`, whose places are `o` and `p`. */
export function randomChain(seed, otherPath) {
  const random = new Random(seed), commands = [];
  let columns = ["a", "b", "n", "x"], sql = "FROM input";
  for (const length = 1 + random.below(4); commands.length < length;) {
    // The optimiser's rules are about what follows a sort.
    const names = commands.at(-1)?.[0] === "sort" && !random.oneIn(4)
      ? ["head", "select"]
      : ["sort", ...Object.keys(STEPS)];
    const [args, query, next = columns] = STEPS[random.pick(names)](random, columns, otherPath) ?? [];
    if (!args) continue;
    commands.push(args);
    [sql, columns] = [`WITH t AS (${sql}) ${query}`, next];
  }
  return { commands, columns, sql: `SELECT ${columns} FROM (${sql}) ORDER BY o` };
}

/** One command line, with `words` after the first command's own and `extra(command)` after each command's name. */
export function commandLine(commands, words, extra = () => []) {
  return commands.flatMap(([name, ...rest], index) => {
    const own = rest.includes("then") ? rest.indexOf("then") : rest.length;
    return [...index > 0 ? ["then"] : [], name, ...extra(name), ...rest.toSpliced(own, 0, ...index > 0 ? [] : words)];
  });
}
