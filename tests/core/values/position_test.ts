import assert from "node:assert/strict";
import fc from "fast-check";
import { PLUGINS } from "../../../main.ts";
import { threadingOf } from "../../support/threads.ts";
import { tk, withFiles } from "../../support/tk.ts";

// Cells that need their column's format, and the filler that keeps them out of the sample.
const KINDS = [
  { cells: ["1.200", "3,5", "1.200,5", "2.5", "1,234", "NA", "7"], filler: "0", job: "sum(p), count(p)" },
  { cells: ["$5", "£7", "$1,200", "(3.50)", "8%", "-"], filler: "0", job: "sum(p), number(max(p))" },
  {
    cells: ["01.02.2024", "12.31.2024", "31.12.2024", "03/04/2024", "N/A"],
    filler: "",
    job: "max(time(p)), min(time(p))",
  },
];
const PADDING = "x".repeat(2000);
const table = fc.constantFrom(...KINDS).chain(({ cells, filler, job }) => {
  const rows = fc.array(fc.constantFrom(...cells), { minLength: 2, maxLength: 4 });
  return rows.chain((odd) => {
    const all = [...odd, ...Array(70).fill(filler)].map((cell) => `${PADDING}\t${cell}\n`);
    const shuffled = fc.shuffledSubarray(all, { minLength: all.length }).map((rows) => `id\tp\n${rows.join("")}`);
    return fc.tuple(fc.constant(["group", "", job]), fc.array(shuffled, { minLength: 4, maxLength: 4 }));
  });
});

function assertAlike(results) {
  for (const { status, stderr } of results) if (status !== 0) assert.match(stderr, /line \d+.*\nhint: /);
  const answers = new Set(results.filter(({ status }) => status === 0).map(({ stdout }) => stdout));
  assert.ok(answers.size <= 1, [...answers].join("against\n"));
  return answers.size;
}

Deno.test("shuffling the rows gives the same values, or a located error", async () => {
  let answered = 0;
  await fc.assert(
    fc.asyncProperty(table, async ([args, texts]) => {
      answered += assertAlike(await Promise.all(texts.map((text) => tk(args, text))));
    }),
    { seed: 1, numRuns: 80 },
  );
  assert.ok(answered > 20, `${answered}`);
});

Deno.test("a pause in a pipe gives the same values, or a located error", () =>
  fc.assert(
    fc.asyncProperty(table, fc.integer({ min: 1, max: 40 }), async ([args, [text]], rowCount) => {
      const bytes = new TextEncoder().encode(text), cut = rowCount * PADDING.length + 100;
      const chunks = [bytes.subarray(0, cut), undefined, bytes.subarray(cut)];
      async function read(into) {
        if (chunks.length > 1 && chunks[0] === undefined) {
          await new Promise((go) => setTimeout(() => go(chunks.shift()), 250));
        }
        const chunk = chunks.shift() ?? bytes.subarray(0, 0), count = Math.min(chunk.length, into.length);
        into.set(chunk.subarray(0, count));
        if (count < chunk.length) chunks.unshift(chunk.subarray(count));
        return count;
      }
      assertAlike([
        await tk(args, text),
        await tk(args, "", PLUGINS, { input: () => ({ name: "stdin", read, close() {} }) }),
      ]);
    }),
    { seed: 1, numRuns: 12 },
  ));

Deno.test("threads give the same values, notices and errors", { sanitizeResources: false }, () =>
  fc.assert(
    fc.asyncProperty(table, fc.boolean(), ([[, , job], [text]], streams) =>
      withFiles({ "a.tsv": text }, async (folder) => {
        const args = [
          ...streams ? ["filter", job.includes("time") ? "year(p) > 0" : "p != 0"] : ["group", "", job],
          `${folder}/a.tsv`,
        ];
        const { stderr, status } = await tk([...args, "--threads", "3"], "", PLUGINS, threadingOf(9000));
        const plain = await tk(args);
        assert.deepEqual([stderr, status], [plain.stderr, plain.status]);
      })),
    { seed: 1, numRuns: 50 },
  ));
