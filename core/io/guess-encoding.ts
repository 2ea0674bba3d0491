/** What a sample is, when it is not plainly UTF-8. */

import { InputError, type Location } from "../base/errors.ts";
import type { ReadOptions } from "./options.ts";
import { utf8Checker } from "./utf8.ts";

const UNPACK = "Unpack it first, and give tk the table inside";
const SIGNATURES = [
  { start: "PK\x03\x04", within: /xl\/|\[Content_Types\]/, is: "an Excel workbook", hint: "Read it with --from xlsx" },
  { start: "PK\x03\x04", within: /opendocument/, is: "an OpenDocument file", hint: "Save it as CSV or .xlsx" },
  { start: "PK\x03\x04", is: "a zip archive", hint: "Name the file in it with --member, or unpack it first" },
  { start: "\xd0\xcf\x11\xe0", is: "an old Excel (.xls) or other Office file", hint: "Save it as CSV or .xlsx" },
  { start: "PAR1", is: "a Parquet file", hint: "Read it with --from parquet" },
  { start: "ARROW1", is: "an Arrow file", hint: "Read it with --from arrow" },
  { start: "SQLite format 3", is: "an SQLite database", hint: "Read it with --from sqlite" },
  { start: "\x1f\x8b", is: "gzip data", hint: UNPACK },
  { start: "BZh", within: /^....1AY&SY/, is: "bzip2 data", hint: UNPACK },
  { start: "\xfd7zXZ", is: "xz data", hint: UNPACK },
  { start: "7z\xbc\xaf", is: "a 7-Zip archive", hint: UNPACK },
  { start: "%PDF-", is: "a PDF document" },
  { start: "\x89PNG", is: "a PNG image" },
  { start: "\xff\xd8\xff", is: "a JPEG image" },
];

/** Control characters that text has no use for. */
// deno-lint-ignore no-control-regex
const NOT_TEXT = /[\x00\x02-\x06\x0e-\x19]/g;
const HEAD_BYTES = 2048;

/** The name of the encoding. A legacy one is announced; input that is not text is an error. */
export async function guessEncoding(
  sample: Uint8Array,
  ended: boolean,
  at: Location,
  { warn, onFault, strict }: ReadOptions,
): Promise<string> {
  if (!onFault && !strict) sample = withoutPadding(sample);
  const head = String.fromCharCode(...sample.subarray(0, HEAD_BYTES));
  const known = SIGNATURES.find(({ start, within }) => head.startsWith(start) && (within?.test(head) ?? true));
  if (known) throw new InputError(`This is ${known.is}, not text`, { at, hint: known.hint });
  const wide = utf16Order(sample.subarray(0, HEAD_BYTES), head);
  if (wide) return wide;
  const controls = head.match(NOT_TEXT)?.length ?? 0;
  if (controls >= 3 && controls > head.length / 25) {
    throw new InputError("This is binary data, not text", {
      at,
      hint: "Give the layout of fixed-width records with --binary, or name the text's --encoding",
    });
  }
  // Whoever asks for faults wants each byte that is not UTF-8, not a guess that explains it away.
  if (onFault || isMostlyUtf8(sample)) return "utf-8";
  const name = await legacyEncoding(sample, ended) ?? "windows-1252";
  warn?.(`This is not UTF-8, and is read as ${name}; if that is wrong, give --encoding`, at);
  return name;
}

/** A logger that reserves its file leaves NULs after the last line. They say nothing of the text. */
function withoutPadding(sample: Uint8Array): Uint8Array {
  const end = sample.indexOf(0), text = sample.subarray(0, end);
  const isPadded = end > 3 && text.some((byte) => byte === 10 || byte === 13) && !sample.subarray(end).some(Boolean);
  return isPadded ? text : sample;
}

/** UTF-16 with no mark is known by the zero beside each ASCII character. */
function utf16Order(bytes: Uint8Array, asLatin1: string): string | undefined {
  const zeros = [0, 0];
  bytes.forEach((byte, at) => zeros[at % 2] += byte === 0 ? 1 : 0);
  if (Math.max(...zeros) < Math.max(2, bytes.length / 40)) return undefined;
  const name = zeros[1] >= zeros[0] ? "utf-16le" : "utf-16be";
  const text = new TextDecoder(name).decode(bytes, { stream: true });
  const keepsLines = 2 * text.split(/[\r\n]/).length > asLatin1.split(/[\r\n]/).length;
  return keepsLines && !text.match(NOT_TEXT) ? nameIfItReads(name, bytes, false) : undefined;
}

/** True of UTF-8 to which some legacy text was added, and of a legacy encoding only by rare chance. */
function isMostlyUtf8(sample: Uint8Array): boolean {
  const validEnd = utf8Checker(sample);
  let bad = 0;
  for (let at = 0; (at = validEnd(at)) < sample.length; at++) bad++;
  return sample.filter((byte) => byte > 127).length >= 3 * bad;
}

/** Out of 100. The library counts common characters of many-byte encodings, and common trigrams of the others. */
const SURE_OF_MANY_BYTES = 50, SURE_OF_ONE_BYTE = 20, CLEAR_LEAD = 1.4;
const MANY_BYTES = /^(shift_jis|euc-|gb|big5)/;
const LATIN = /^(windows-125[0247]|iso-8859-2)$/;
/** With fewer bytes above ASCII than this, any score is chance. An alphabet that has only such bytes needs more. */
const FEWEST_BYTES = 12, FEWEST_OF_AN_ALPHABET = 40;

async function legacyEncoding(sample: Uint8Array, ended: boolean): Promise<string | undefined> {
  // Numbers, codes and English labels say nothing of the encoding, and would drown what does.
  const words = Array.from(sample, (byte) => String.fromCharCode(byte)).join("").split(/[^@-{}~\x80-\xff]+/);
  const telling = [...new Set(words.filter((word) => /[\x80-\xff]/.test(word)))].join(" ");
  const count = (pattern: RegExp): number => telling.match(pattern)?.length ?? 0;
  const high = count(/[\x80-\xff]/g), isLatin = count(/[A-Za-z]/g) > high;
  if (high < FEWEST_BYTES) return undefined;
  // Kanji in names are too rare for the library, but no other encoding that reads so starts its characters this low.
  if (!isLatin && count(/[\x81-\x9f]/g) > high / 3 && nameIfItReads("shift_jis", sample, ended)) return "shift_jis";

  // Once bundled, a CommonJS module that is imported this way has only its default export.
  const { analyse } = (await import("chardet")).default;
  const matches = analyse(Uint8Array.from(` ${telling} `, (character) => character.charCodeAt(0)))
    .map(({ name, confidence }) => ({ name: nameIfItReads(name, sample, ended) ?? "", confidence }))
    .filter(({ name }) => /^(?!utf)./.test(name) && LATIN.test(name) === isLatin);
  const [best] = matches, rival = matches.find(({ name }) => name !== best.name);
  if (!best || best.confidence < CLEAR_LEAD * (rival?.confidence ?? 0)) return undefined;
  const isSure = MANY_BYTES.test(best.name)
    ? best.confidence >= SURE_OF_MANY_BYTES
    : best.confidence >= SURE_OF_ONE_BYTE && (isLatin || high >= FEWEST_OF_AN_ALPHABET);
  return isSure ? best.name : undefined;
}

function nameIfItReads(label: string, sample: Uint8Array, ended: boolean): string | undefined {
  try {
    const decoder = new TextDecoder(label, { fatal: true });
    decoder.decode(sample, { stream: !ended });
    return decoder.encoding;
  } catch {
    return undefined;
  }
}
