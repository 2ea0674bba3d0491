import fc from "fast-check";
import assert from "node:assert/strict";
import { formatFloat } from "../../../plugins/acfr/conventions/float.ts";
import { formatTime } from "../../../plugins/acfr/conventions/time.ts";
import { tk } from "../../support/tk.ts";
import { check, inChunks, run } from "./support.ts";

const integers = (bits, signed) =>
  (signed ? fc.bigInt(-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n) : fc.bigInt(0n, 2n ** bits - 1n)).map(String);
const times = fc.oneof(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.bigInt(-(10n ** 16n), 10n ** 16n)).map(formatTime);
const character = fc.integer({ min: 32, max: 126 }).map((code) => String.fromCharCode(code)).filter((c) => c !== ",");

/** Each type's values, spelled as `--precision 17` prints them. */
const TEXTS = {
  "b": integers(8n, true),
  "ub": integers(8n, false),
  "w": integers(16n, true),
  "uw": integers(16n, false),
  "i": integers(32n, true),
  "ui": integers(32n, false),
  "l": integers(64n, true),
  "ul": integers(64n, false),
  "f": fc.float().map((value) => formatFloat(value, 17)),
  "d": fc.double().map((value) => formatFloat(value, 17)),
  "t": times,
  "lt": times,
  "c": character,
  "s[12]": fc.string({ unit: fc.oneof(character, fc.constant("é")), maxLength: 6 }).filter((s) => !/^"|"$/.test(s)),
};

async function roundTrip(format, text, chunkSize, ...options) {
  const packed = await tk(["csv-to-bin", format], inChunks(text, chunkSize));
  const printed = await tk(["csv-from-bin", format, ...options], inChunks(packed.bytes, chunkSize));
  return packed.stderr + printed.stderr + printed.stdout;
}

for (const [code, texts] of Object.entries(TEXTS)) {
  Deno.test(`text to ${code} and back loses nothing`, async () => {
    await fc.assert(
      fc.asyncProperty(fc.array(texts, { maxLength: 40, size: "max" }), fc.nat(500), async (cells, extra) => {
        const text = cells.map((cell, row) => `${row},${cell}\n`).join("");
        assert.equal(await roundTrip(`ub,${code}`, text, 30 + extra, "--precision", "17"), text);
      }),
      { seed: 5, numRuns: 20 },
    );
  });
}

Deno.test("a short decimal comes back as it was, with the digits that its type holds", async () => {
  const decimal = (digits) => fc.integer({ min: -(10 ** digits) + 1, max: 10 ** digits - 1 }).map((n) => n / 1000);
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(decimal(6), decimal(15))), async (rows) => {
      const singles = rows.map(([single]) => `${single}\n`).join(""), doubles = rows.map(([, d]) => `${d}\n`).join("");
      assert.equal(await roundTrip("f", singles, 1000), singles);
      assert.equal(await roundTrip("d", doubles, 1000, "--precision", "15"), doubles);
    }),
    { seed: 5, numRuns: 20 },
  );
});

const refused = (format, good, bad, message) => [
  `${format} refuses ${bad}, after the records before it`,
  `csv-to-bin ${format} then csv-from-bin ${format}`,
  `${good} ${bad}`,
  good,
  { status: 1, message: new RegExp(`line 2.*${message}`) },
];

check([
  refused("b", "-128", "128", "fits int8"),
  refused("ui", "1", "-1", "fits uint32"),
  refused("ul", "18446744073709551615", "18446744073709551616", "fits uint64"),
  refused("i", "1", "1.0", "whole number"),
  refused("2i", "1,2", "1,\t2", "whole number"),
  refused("2d", "1,2", "1,", "number"),
  refused("d", "inf", "1e999", "fits float64"),
  refused("f", "1", "1e39", "fits float32"),
  refused("t", "20240229T000000", "20230229T000000", "Expected a time"),
  refused("2d", "1,2", "1,2,3", "more columns"),
  refused("2d", "1,2", "1", "fewer than 2"),
  ["quotes do not count against the size", "csv-to-bin s[3] then csv-from-bin s[3]", '"imu"', "imu"],
  ["-d is the delimiter", "csv-to-bin -d ; 2d then csv-from-bin -d : 2d", "1;2", "1:2"],
  [
    "a single is rounded once, from the text",
    "csv-to-bin 2f then csv-from-bin 2f --precision 9",
    "1.00000005960464477539062500001,1.000000059604644775390625",
    "1.00000012,1",
  ],
  ["another format reads the same bytes", "csv-to-bin 2ub then csv-from-bin uw", "1,1", "257"],
  ["strings are not merged", "csv-format collapse", "%s[2]%s[2]%2s[3]%d%d #note", "s[2],s[2],2s[3],2d"],
  ["a bad format is located", "csv-format count", "3d zz", "3", { status: 1, message: /line 2/ }],
  ["a large integer is a double", "csv-format guess", "2147483647,2147483648,", "i,d,s[1]"],
]);

Deno.test("a cut-off last record is a located error, after the whole ones", async () => {
  const { stdout, status, stderr } = await run("csv-from-bin s[2]", "abc");
  assert.deepEqual([stdout, status], ["ab\n", 1]);
  assert.match(stderr, /record 2, byte 2/);
});

Deno.test("csv-bin-cut counts across its files", async () => {
  assert.equal((await run("csv-bin-cut FILE FILE -b 2c -f 2,1 --skip 1 --count 2", "", "abcd")).stdout, "dcba");
});
