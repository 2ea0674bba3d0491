import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { PLUGINS } from "../../../main.ts";
import { threadingOf, workerMorsels } from "../../support/threads.ts";
import { tk, withFiles } from "../../support/tk.ts";

function assertSameOnThreads(call, input, morselBytes) {
  return withFiles({ "in": input }, async (folder) => {
    // Threads read a file for themselves, and are sent standard input.
    for (
      const args of call[0].startsWith("csv-")
        ? [call]
        : [call, call.toSpliced(call.includes("then") ? call.indexOf("then") : call.length, 0, `${folder}/in`)]
    ) {
      const threaded = await tk([...args, "--threads", "3"], input, PLUGINS, threadingOf(morselBytes));
      const plain = await tk(args, input);
      assert.ok(isDeepStrictEqual(threaded, plain), `${args.join(" ")} differs: ${threaded.stderr}`);
    }
  });
}

const usualRow = fc.tuple(
  fc.constantFrom("a", "b", "é", '"c,d"'),
  fc.oneof(fc.integer({ min: -99, max: 99 }), fc.constantFrom("", "0.1", "9007199254740993")),
  fc.constantFrom("x", "", '"two\nlines"', '"say ""hi"""', '"\na,1,x\nb,2,y\nb,3,z\n"'),
).map((cells) => cells.join(","));
const oddRow = fc.constantFrom("", ",,", 'a,1,32"', "a,1", "a,1,x,y", "a,word,x", 'a,1,"open', '"a"b,1,x');
const table = fc.tuple(
  fc.array(usualRow, { minLength: 150, maxLength: 300 }),
  fc.array(fc.tuple(fc.nat(300), oddRow), { maxLength: 2 }),
  fc.constantFrom("\n", "\r\n"),
).map(([rows, odd, end]) => {
  for (const [at, row] of odd) rows.splice(at, 0, row);
  // More than the reader's sample, which a Worker must find its columns in.
  return `k,n,s${end}${`a,1,${"p".repeat(120)}${end}`.repeat(600)}${rows.join(end)}`;
});

const CALLS = [
  ["search", "a", "then", "group", "k", "count(), mode(s), max_by(s, n), list(k)"],
  ["cat"],
  ["cat", "--to", "jsonl", "--on-error", "skip"],
  ["cat", "--on-error", "keep", "--blank-rows", "keep"],
  ["filter", "n > 0", "then", "map", "m = n * 2", "then", "select", "m,s"],
  ["filter", "n > 0", "then", "count"],
  [
    "group",
    "k",
    "c = count(), t = sum(n), d = stddev(n), f = first(s), l = last(s), m = median(n)",
    "then",
    "sort",
    "c",
  ],
  ["stats"],
  ["sort", "k:desc,n"],
  ["map", "m = n * 2", "then", "sort", "m,s", "--memory", "20K", "then", "head", "-n", "700"],
  ["count"],
  ["check", "--rule", "n != 7", "--report", "json"],
  ["frequency", "k,s"],
  ["csv-shuffle", "--fields", "k,n", "--output-fields", "n,k"],
];

// A Worker never closes its file: it is ended.
Deno.test(
  "output, messages and status are the same on any number of threads",
  { sanitizeResources: false },
  async () => {
    await fc.assert(
      fc.asyncProperty(
        table,
        fc.constantFrom(...CALLS),
        fc.integer({ min: 600, max: 3000 }),
        (csv, args, morselBytes) => assertSameOnThreads(args, csv, morselBytes),
      ),
      { seed: 1, numRuns: 60, endOnFailure: true },
    );
    assert.ok(workerMorsels.plain > 100 && workerMorsels.opaque > 10, JSON.stringify(workerMorsels));
  },
);

Deno.test(
  "binary records are the same on threads, a partial last one included",
  { sanitizeResources: false },
  async () => {
    const bytes = Uint8Array.from({ length: 70_003 }, (_, at) => at * 7919 % 251);
    await assertSameOnThreads(["csv-from-bin", "ui,uw,ub"], bytes, 1000);
    await assertSameOnThreads(["filter", "`3` > 99", "--binary", "ui,uw,ub", "--to", "binary"], bytes, 1000);
  },
);

Deno.test(
  "decimal commas are still known when only a Worker's parts have records left",
  { sanitizeResources: false },
  async () => {
    const rows = (count) => "no;2,5\n".repeat(count);
    for (let before = 40_000; before < 40_600; before += 150) {
      const csv = `k;n\n${rows(before)}yes;1.200\n${rows(3000)}`;
      for (const holding of [["sort", "k"], ["group", "k", "n = first(n)"]]) {
        await assertSameOnThreads(["filter", "k == 'yes'", "then", ...holding, "then", "map", "m = n + 1"], csv, 1000);
      }
    }
  },
);

Deno.test("a small input starts no Worker", async () => {
  const threading = { startThread: () => assert.fail("started"), leastBytes: 1000 };
  assert.equal((await tk(["cat", "--threads", "2"], "a\n1\n", PLUGINS, { threading })).stdout, "a\n1\n");
});
