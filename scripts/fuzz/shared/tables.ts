import { AWKWARD, joined, mutate } from "./mutate.ts";
import type { Random } from "./random.ts";
import { agree, tk } from "./tk.ts";

export const CSV_WORDS = [...",;|\t \"'\\#\n\r", '""', "\r\n", "sep=;\n", "\n\n", "a"];

/** Rows of one width, whose columns mostly keep to one kind of value. */
export function rowsOf(random: Random): string[][] {
  const kinds = random.list(1, 5, () => random.pick(AWKWARD));
  const cell = (kind: string): string =>
    random.oneIn(3) ? random.text(random.pick([AWKWARD, CSV_WORDS, ["word", "twenty letters of it"]]), 3) : kind;
  return random.list(1, random.pick([3, 12, 60]), (row) => kinds.map((kind, i) => row ? cell(kind) : `c${i}`));
}

export function spell(rows: string[][], delimiter = ",", quote = '"', end = "\n"): string {
  const cell = (text: string): string =>
    /[\r\n"']/.test(text) || text.includes(delimiter) ? quote + text.replaceAll(quote, quote + quote) + quote : text;
  return rows.map((cells) => cells.map(cell).join(delimiter) + end).join("");
}

/** Reads a damaged file of a table format whole and in pieces. What tk writes of it must read back the same. */
export async function tryTableFormat(random: Random, format: string, seed: string, words: string[]): Promise<void> {
  const input = random.oneIn(5) ? joined(seed) : mutate(random, seed, words);
  const options = random.pick([[], [], ["--on-error=skip"], ["--on-error=keep"], ["--max-record-bytes=40"]]);
  const read = ["cat", `--from=${format}`, "--encoding=utf-8"];
  const whole = await tk([...read, ...options], input), cut = await tk([...read, ...options], random.chunks(input));
  agree("Chunks change whether the input is read", whole.status, cut.status);
  if (whole.status !== 0) return;
  agree("Chunks change what is read", whole.stdout, cut.stdout);
  const written = await tk([...read, ...options, `--to=${format}`], input);
  if (written.status !== 0) return;
  const again = await tk([...read, `--to=${format}`], written.bytes);
  agree("What tk wrote is refused", "", again.status === 0 ? "" : again.stderr);
  // A JSON key that is null at first and an object later may move among the columns.
  const content = (text: string): unknown =>
    format.startsWith("json") ? JSON.parse(format === "json" ? text : `[${text.trim().split("\n")}]`) : text;
  agree("A round trip changes the table", content(written.stdout), content(again.stdout));
}
