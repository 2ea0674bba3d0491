// Detection of encoding, dialect, header, footer, alignment, numbers and dates.
import { Buffer } from "node:buffer";
import { mutate } from "./shared/mutate.ts";
import type { Random } from "./shared/random.ts";
import { CSV_WORDS, rowsOf, spell } from "./shared/tables.ts";
import { agree, tk } from "./shared/tk.ts";

const TITLES = ["", "", "\ufeff", "sep=;\n", "Tide report\n\n", "# gauge 4\n# metres\n", "Tides,,\n,,\n"];
const UNDER_HEADER = ["", "", "", ",m,s\n", "---  ---\n", "---+---\n", "|--|--|\n"];
const FOOTERS = ["", "", "Total,,9\n", "\nSource: gauge 4\n", "(2 rows)\n", "\0\0\0\0", '="07",="08"\n'];
const LAYOUTS = [
  ["--header-rows=2"],
  ["--skip-after-header=1"],
  ["--skip-repeated-headers"],
  ["--skip-repeated-headers", "--header-rows=2"],
  ["--skip-footer=2", "--blank-rows=keep"],
  ["--skip-footer=1", "--blank-rows=stop"],
  ["--delimiter=aligned"],
  ["--widths=2,5,3"],
  ['--quote=="'],
];
const JOBS = [["sniff"], ["stats"], ["schema"], ["check"], ["count"], ["cat", "--infer", "--to=jsonl"], ["sort", "1"]];
const AS_WRITTEN = ["cat", "--strict", "--encoding=utf-8"];

function aligned(rows: readonly (readonly string[])[], gutter: string): string {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows.map((row) => `${row.map((cell, column) => cell.padEnd(widthOf(column))).join(gutter)}\n`).join("");
}

export default async function (random: Random): Promise<void> {
  const rows = rowsOf(random);
  if (random.oneIn(4)) rows.push(...rows.slice(0, 2));
  const text = random.oneIn(3)
    ? aligned(rows, random.pick([" ", "  ", " | "]))
    : spell(rows, random.pick([...",;\t| #"]), random.pick([...'""\'']), random.pick(["\n", "\r\n"]));
  const table = text.replace("\n", `\n${random.pick(UNDER_HEADER)}`) + random.pick(FOOTERS);
  const encoding = random.pick(["utf8", "utf8", "latin1", "utf16le"] as const);
  const input = mutate(random, Buffer.from(random.pick(TITLES) + table, encoding), CSV_WORDS);
  await tk(random.pick(JOBS), random.oneIn(2) ? input : random.chunks(input));
  const given = ["cat", ...random.pick(LAYOUTS)],
    whole = await tk(given, input),
    cut = await tk(given, random.chunks(input));
  agree("Chunks change the table", [whole.status, whole.stdout], [cut.status, cut.stdout]);
  const written = await tk(["cat"], input);
  if (written.status !== 0) return;
  const again = await tk(AS_WRITTEN, written.bytes);
  agree("A round trip changes the table", [0, written.stdout], [again.status, again.stdout]);
}
