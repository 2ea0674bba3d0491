import assert from "node:assert/strict";
import fc from "fast-check";
import { BodyReader } from "../../../core/csv/body-reader.ts";
import { dialectOf } from "../../../core/csv/dialect.ts";
import { bytesSource, RecordStream, textSchema, writeCsv } from "../../../core/mod.ts";

const encode = (text) => new TextEncoder().encode(text);

/** All that a user could see of reading and rewriting `chunks`. */
async function observe(chunks, useVectors, options = {}) {
  const seen = { rows: [], written: "", warnings: [] };
  const open = async () => {
    const warn = (message, at) => seen.warnings.push([message, at]);
    const body = new BodyReader(bytesSource(chunks), dialectOf(options), { ...options, warn }, useVectors);
    return { body, schema: textSchema(await body.firstRow(true)) };
  };
  const failure = (error) => [error.message, error.details.at];
  seen.count = await open().then(({ body }) => body.count()).catch(failure);
  try {
    const { body, schema } = await open();
    const records = new RecordStream(schema, body.batches(schema), { close: () => body.close() });
    const noted = records.map(schema, (batch) => {
      const columns = schema.map((_, column) => batch.strings(column));
      for (let row = 0; row < batch.length; row++) {
        seen.rows.push([
          batch.locate(row).line,
          ...columns.map((cells) => cells[row]),
        ]);
      }
      return batch;
    });
    for await (const piece of writeCsv(noted)) seen.written += new TextDecoder().decode(piece);
  } catch (error) {
    seen.failure = failure(error);
  }
  return seen;
}

const text = fc.string({
  unit: fc.constantFrom("a", "é", ",", '"', "\n", "\r", " ", "0123456789abcdefghij"),
  maxLength: 6,
});
const cell = fc.oneof(
  { weight: 20, arbitrary: text.map((value) => value.replace(/[",\r\n]/g, "")) },
  { weight: 20, arbitrary: text.map((value) => `"${value.replaceAll('"', '""')}"`) },
  { weight: 1, arbitrary: text },
);
const table = fc.integer({ min: 1, max: 4 }).chain((width) =>
  fc.array(
    fc.tuple(
      fc.array(cell, { minLength: width, maxLength: width }),
      fc.constantFrom("\n", "\n", "\r\n", "\r", "\n\n", "\n,\n"),
    ),
    { maxLength: 12 },
  )
).chain((rows) =>
  fc.nat(1).map((cut) => rows.map(([cells, end]) => cells.join(",") + end).join("").slice(0, -cut || undefined))
);

Deno.test("the vector scanner agrees with the plain parser", async () => {
  await fc.assert(
    fc.asyncProperty(table, fc.constantFrom({}, {}, { quote: "none" }, { delimiter: " " }), async (csv, options) => {
      assert.deepEqual(await observe([csv], true, options), await observe([csv], false, options));
    }),
    { seed: 1, numRuns: 1500 },
  );
});

Deno.test("both readers give the same wherever the input is cut", async () => {
  await fc.assert(
    fc.asyncProperty(table, async (csv) => {
      const bytes = encode(csv), whole = await observe([bytes], false);
      for (let cut = 1; cut < bytes.length; cut++) {
        assert.deepEqual(await observe([bytes.subarray(0, cut), bytes.subarray(cut)], true), whole, `cut at ${cut}`);
      }
      assert.deepEqual(await observe(Array.from(bytes, (byte) => Uint8Array.of(byte)), false), whole);
    }),
    { seed: 2, numRuns: 25 },
  );
});

Deno.test("quotes are read right at every offset in a block of 64 bytes", async () => {
  for (const tail of ['"x"', '""', '"x,y"', '"x""y"', '"""', '32"', '"a"b', '"a\nb"']) {
    for (let padding = 50; padding < 135; padding++) {
      const csv = `a,b\n${"p".repeat(padding)},${tail}\n1,2\n`;
      assert.deepEqual(await observe([csv], true), await observe([csv], false), csv);
    }
  }
});

Deno.test("an inch mark is data, and rows keep their lines", async () => {
  const { rows } = await observe(['item,size\r\ntv,32"\r\n\r\n"a\nb",24" wide\r\ncable,2m'], true);
  assert.deepEqual(rows, [[2, "tv", '32"'], [4, "a\nb", '24" wide'], [6, "cable", "2m"]]);
});

Deno.test("a record longer than the window is read whole, and so are those after it", async () => {
  const long = 'x"\n'.repeat(300_000);
  const { rows, count } = await observe(
    [`a,b\n1,2\n"${long.replaceAll('"', '""')}",3\n${"4,5\n".repeat(100_000)}`],
    true,
  );
  assert.equal(count, 100_002);
  assert.deepEqual([rows[1], rows.at(-1)], [[3, long, "3"], [400_003, "4", "5"]]);
});
