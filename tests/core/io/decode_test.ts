import assert from "node:assert/strict";
import fc from "fast-check";
import { utf8Checker } from "../../../core/io/utf8.ts";
import { bytesSource, readAll, textSource } from "../../../core/mod.ts";
import { tk } from "../../support/tk.ts";

const encode = (text) => new TextEncoder().encode(text);
const latin1 = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));
const utf16 = (text) => new Uint8Array(Uint16Array.from(text.split(""), (unit) => unit.charCodeAt(0)).buffer);
const swapped = (bytes) => bytes.map((_, at) => bytes[at ^ 1]);

async function decoded(content, options) {
  return new TextDecoder("utf-8", { ignoreBOM: true }).decode(
    await readAll(await textSource(bytesSource(content), options)),
  );
}

/** Text in a legacy encoding, which the runtime can only decode. */
function legacy(text, label) {
  const decoder = new TextDecoder(label), codes = new Map();
  for (let first = 255; first >= 0; first--) {
    const alone = decoder.decode(Uint8Array.of(first));
    if (alone !== "\ufffd") codes.set(alone, [first]);
    else for (let next = 64; next < 255; next++) codes.set(decoder.decode(Uint8Array.of(first, next)), [first, next]);
  }
  return Uint8Array.from([...text].flatMap((character) => codes.get(character)));
}

Deno.test("the UTF-8 kernel agrees with a fatal decoder", () => {
  const edges = fc.constantFrom(
    0x7f,
    0x80,
    0x8f,
    0x90,
    0x9f,
    0xa0,
    0xbf,
    0xc1,
    0xc2,
    0xe0,
    0xed,
    0xef,
    0xf0,
    0xf4,
    0xf5,
  );
  const text = fc.string({
    unit: fc.constantFrom("a", "é", "€", "\ud7ff", "😀", "\u{10ffff}", "0123456789"),
    size: "medium",
  });
  fc.assert(
    fc.property(text, fc.array(edges, { maxLength: 4 }), text, (before, middle, after) => {
      const bytes = Uint8Array.of(...encode(before), ...middle, ...encode(after));
      const valid = new TextDecoder().decode(bytes).split("\ufffd")[0];
      assert.equal(utf8Checker(bytes)(0), encode(valid).length);
    }),
    { seed: 1, numRuns: 3000 },
  );
});

Deno.test("Unicode is read with or without a mark, however it is cut", async () => {
  const text = "name,note\nZoë,😀 \ufffd\n";
  for (const marked of [text, `\ufeff${text}`]) {
    for (const bytes of [encode(marked), utf16(marked), swapped(utf16(marked))]) {
      assert.equal(await decoded(bytes), text);
      assert.equal(await decoded(Array.from(bytes, (byte) => Uint8Array.of(byte))), text);
    }
  }
  const long = "€".repeat(200_000);
  assert.equal(await decoded(long), long);
});

Deno.test("a legacy encoding is found and announced", async () => {
  for (
    const [label, text] of [
      ["windows-1252", "prénom;prix\nHélène;5 €\n"],
      [
        "windows-1252",
        "Name;Ort\nJürgen Müller;Köln\nBjörn Schäfer;Große Straße\nKäthe Weiß;Lübeck\nGünther Bär;Fürth\n",
      ],
      ["windows-1251", "имя;город\nИванов Пётр;Москва\nСмирнова Анна;Новосибирск\nПопова Елена;Нижний Новгород\n"],
      ["shift_jis", "名前,都市\n山田太郎,東京\n佐藤花子,大阪\n"],
      ["euc-kr", "이름,도시\n김민준,서울\n이서연,부산\n박지훈,인천\n"],
    ]
  ) {
    const warnings = [];
    assert.equal(await decoded(legacy(text, label), { warn: (message) => warnings.push(message) }), text);
    assert.match(warnings.join(), new RegExp(label));
  }
});

Deno.test("Windows-1252 far into UTF-8 is read as such, and announced once", async () => {
  const bytes = await new Blob([`a,b\né,0\n${"x,1\n".repeat(100_000)}`, latin1("caf\xe9,2\n\x80,2\n")]).bytes();
  const { stdout, stderr } = await tk(["filter", "b != 1"], bytes);
  assert.equal(stdout, "a,b\né,0\ncafé,2\n€,2\n");
  assert.match(stderr, /^tk: stdin, byte 400012: Byte 0xE9 .*Windows-1252.*\n$/);
});

Deno.test("a byte that the given encoding does not allow is an error on its line", async () => {
  for (
    const [encoding, bytes] of [
      ["utf8", latin1("a\nok\ncaf\xe9\n")],
      ["utf-8", latin1("a\nok\n\xe2\x82")],
      ["shift_jis", latin1("a\nok\n\x81\n")],
      ["utf-16le", utf16("a\nok\n\ud800\n")],
    ]
  ) {
    const { status, stdout, stderr } = await tk(["cat", "--encoding", encoding], bytes);
    assert.deepEqual([status, stdout], [1, "a\nok\n"]);
    assert.match(stderr, /line 3: .* not valid/);
    await assert.rejects(decoded(bytes, { encoding }), (error) => error.details.at.line === 3);
  }
  assert.equal((await tk(["cat", "--encoding", "klingon"], "a\n")).status, 2);
});

Deno.test("input that is not text is refused by what it is", async () => {
  for (
    const [bytes, cause] of [
      [latin1("PK\x03\x04\x14\x00\x00\x00data.csv"), /zip archive/],
      [latin1("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\x00"), /old Excel/],
      [new Uint8Array(Float64Array.of(1, 2.5, 3).buffer), /binary data.*--binary/s],
    ]
  ) assert.match((await tk(["cat", "--from", "csv"], bytes)).stderr, cause);
});
