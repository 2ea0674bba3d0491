import assert from "node:assert/strict";
import fc from "fast-check";
import { BodyReader } from "../../../../core/formats/csv/body-reader.ts";
import { openTable } from "../../../../core/formats/csv/layout.ts";
import { asBytes } from "../../../../core/io/bytes.ts";
import { bytesSource, readAll, RecordStream, writeCsv } from "../../../../core/mod.ts";

const encode = (text) => new TextEncoder().encode(text);

/** All that a user could see of reading and rewriting `chunks`. */
async function observe(chunks, useVectors, options = {}) {
  const seen = { rows: [], written: "", warnings: [] };
  const open = async () => {
    const warn = (message, at) => seen.warnings.push([message, at]);
    const reject = (...told) => seen.warnings.push(told);
    const all = { delimiter: ",", quote: '"', escape: "double", skipLines: 0, comment: "", ...options, warn, reject };
    if (options.onFault) all.onFault = (fault) => seen.warnings.push(fault);
    const whole = await new Blob(chunks).bytes(), { layout, body: rest } = await openTable(bytesSource(whole), all);
    // Detection takes its sample in one piece, so the body is cut again where `chunks` were.
    const text = await readAll(rest);
    let end = text.length - whole.length;
    const pieces = chunks.map((chunk) => text.subarray(Math.max(end, 0), Math.max(end += asBytes(chunk).length, 0)));
    const source = { ...rest, ...bytesSource(chunks.length > 1 ? pieces : [text]) };
    return { body: new BodyReader(source, layout, all, useVectors), schema: layout.schema };
  };
  const failure = (error) => [error.message, error.details.at];
  seen.count = await open().then(({ body }) => body.count()).catch(failure);
  try {
    const { body, schema } = await open();
    const records = new RecordStream(schema, body.batches(), { close: () => body.close() });
    const noted = records.map(schema, (batch) => {
      const columns = schema.map((_, column) => batch.strings(column));
      for (let row = 0; row < batch.length; row++) {
        seen.rows.push([
          batch.locate(row).line,
          ...options.onFault ? [batch.locate(row).record] : [],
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
  unit: fc.constantFrom("a", "é", ",", '"', "\n", "\r", " ", "#", "\\", "0123456789abcdefghij"),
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
      fc.constantFrom("\n", "\n", "\r\n", "\r", "\n\n", "\n,\n", "\n \n", "\n\r", "\r\n\r\n"),
    ),
    { maxLength: 12 },
  )
).chain((rows) =>
  fc.nat(1).map((cut) => rows.map(([cells, end]) => cells.join(",") + end).join("").slice(0, -cut || undefined))
);

const anyOptions = fc.array(
  fc.constantFrom(
    { quote: "none" },
    { delimiter: " " },
    { delimiter: ", " },
    { escape: "backslash" },
    { comment: "#" },
    { comment: "éa" },
    { trim: true },
    { strict: true },
    { blankRows: "keep" },
    { blankRows: "stop" },
    { onError: "keep" },
    { onError: "skip" },
    { onFault: true },
    { noHeader: true },
  ),
  { maxLength: 3 },
).map((some) => Object.assign({}, ...some));

Deno.test("the vector scanner agrees with the plain parser", async () => {
  await fc.assert(
    fc.asyncProperty(table, anyOptions, async (csv, options) => {
      assert.deepEqual(await observe([csv], true, options), await observe([csv], false, options));
    }),
    { seed: 1, numRuns: 1500 },
  );
});

Deno.test("both readers give the same wherever the input is cut", async () => {
  await fc.assert(
    fc.asyncProperty(table, anyOptions, async (csv, options) => {
      const bytes = encode(csv), whole = await observe([bytes], false, options);
      for (let cut = 1; cut < bytes.length; cut++) {
        assert.deepEqual(
          await observe([bytes.subarray(0, cut), bytes.subarray(cut)], true, options),
          whole,
          `cut at ${cut}`,
        );
      }
    }),
    { seed: 2, numRuns: 15 },
  );
});

Deno.test("both readers give the same when fed a byte at a time", async () => {
  await fc.assert(
    fc.asyncProperty(table, anyOptions, fc.boolean(), async (csv, options, useVectors) => {
      const bytes = Array.from(encode(csv), (byte) => Uint8Array.of(byte));
      assert.deepEqual(await observe(bytes, useVectors, options), await observe([csv], false, options));
    }),
    { seed: 3, numRuns: 300 },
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

Deno.test("both readers tell of the blank rows of a table that has no columns", async () => {
  const options = { onFault: true, noHeader: true }, seen = await observe(["\n\n"], true, options);
  assert.deepEqual(seen, await observe(["\n\n"], false, options));
  assert.equal(seen.warnings[0].kind, "blank row");
});
