import assert from "node:assert/strict";
import fc from "fast-check";
import { peer } from "../../support/peers.ts";
import { output, withFiles } from "../../support/tk.ts";
import { assertResults, failure, results, table } from "./support.ts";

const duckdb = peer("duckdb");

async function inZone(zone, expression, times) {
  const stdout = await output(["map", `t = ${expression}`, "--zone", zone], `t\n${times.join("\n")}\n`);
  return stdout.split("\n").slice(1, -1);
}

Deno.test("spans follow the wall clock on the days when it changes", async () => {
  const spring = ["2024-03-31T00:59Z", "2024-03-31T01:10Z", "2024-03-31T04:00Z"];
  assert.deepEqual(await inZone("Europe/Berlin", 'trunc_time(t, "6 hours")', spring), [
    "2024-03-31T00:00:00+01:00",
    "2024-03-31T00:00:00+01:00",
    "2024-03-31T06:00:00+02:00",
  ]);
  // This span would start at 02:24, which the clocks skipped.
  assert.deepEqual(await inZone("Europe/Berlin", 'trunc_time(t, "72 minutes")', [spring[1]]), [
    "2024-03-31T03:00:00+02:00",
  ]);
  const autumn = ["2024-10-27T00:40Z", "2024-10-27T01:40Z"];
  assert.deepEqual(await inZone("Europe/Berlin", 'trunc_time(t, "30 minutes")', autumn), [
    "2024-10-27T02:30:00+02:00",
    "2024-10-27T02:30:00+01:00",
  ]);
});

Deno.test("add_months keeps the time of day, and stops at a month's end", async () => {
  assertResults(
    { "date(add_months(t, n))": "2024-02-29|2023-02-28||", "add_months(t, 0) == time(t)": "true|true|true|true" },
    table({ t: ["2024-01-31", "2024-02-29", "", "2024-01-01"], n: ["1", "-12", "1", ""] }),
  );
  assert.deepEqual(await inZone("Europe/Berlin", "add_months(t, 6)", ["2024-01-15 09:00"]), [
    "2024-07-15T09:00:00+02:00",
  ]);
  assert.match(failure(() => results('add_months("2024-01-31", 1.5)')).message, /whole number, found 1.5/);
  assert.match(failure(() => results('add_months("2024-01-31", 1e18)')).message, /out of range/);
});

Deno.test("a bad span is pointed at, and numpy's units are still spans", () => {
  const { message, details } = failure(() => results('trunc_time(now(), "15 mintues")'));
  assert.equal(message, 'Expected a span of time, found "15 mintues"');
  assert.match(details.excerpt, /\n {18}\^{12}$/);
  assert.equal(details.hint, 'Did you mean "15 minutes"?');
  assert.match(failure(() => results('trunc_time(now(), "0 days")')).details.hint, /above 0/);
  assertResults({ 'trunc_time("2024-03-01 10:22:33", "m")': "2024-03-01T10:22:00Z" });
});

Deno.test("buckets, months and weeks agree with DuckDB", duckdb, async () => {
  const rows = fc.sample(
    fc.tuple(fc.integer({ min: -40_000, max: 40_000 }), fc.nat(86_399), fc.integer({ min: -40, max: 40 })),
    { seed: 1, numRuns: 3000, unbiased: true },
  ).map(([day, second, n]) => `${new Date(day * 864e5 + second * 1e3).toISOString().slice(0, -5)},${n}\n`);
  const spans = [
    "7 seconds",
    "15 minutes",
    "50 minutes",
    "5 hours",
    "36 hours",
    "3 days",
    "2 weeks",
    "5 months",
    "3 years",
  ];
  const pairs = [
    ...spans.map((span) => [`epoch(trunc_time(t, "${span}"))`, `epoch(time_bucket(interval '${span}', t))::bigint`]),
    ["epoch(add_months(t, n))", "epoch(t + to_months(n))::bigint"],
    ["epoch(add_months(t, -13))", "epoch(t - to_months(13))::bigint"],
    ["iso_week(t)", "week(t)"],
    ['format_time(t, "%G-%V")', "strftime(t, '%G-%V')"],
  ];
  await withFiles({ "t.csv": `t,n\n${rows.join("")}` }, async (cwd) => {
    const statements = pairs.map(([own], at) => `c${at} = ${own}`).join(";");
    const query = `select ${pairs.map(([, sql], at) => `${sql} c${at}`)} from read_csv('t.csv', types={n: 'int'})`;
    assert.equal(
      await output(["map", statements, `${cwd}/t.csv`, "then", "select", "c0:"]),
      await duckdb.run(["-csv", "-c", query], { cwd }),
    );
  });
});
