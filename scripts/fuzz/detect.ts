// Detection of encoding, dialect, titles, numbers and dates, with nothing given.
import { Buffer } from "node:buffer";
import { mutate } from "./shared/mutate.ts";
import type { Random } from "./shared/random.ts";
import { CSV_WORDS, rowsOf, spell } from "./shared/tables.ts";
import { agree, tk } from "./shared/tk.ts";

const TITLES = ["", "", "\ufeff", "sep=;\n", "Tide report\n\n", "# gauge 4\n# metres\n", "Tides,,\n,,\n"];
const JOBS = [["sniff"], ["stats"], ["schema"], ["check"], ["count"], ["cat", "--infer", "--to=jsonl"], ["sort", "1"]];
const AS_WRITTEN = ["cat", "--strict", "--encoding=utf-8"];

export default async function (random: Random): Promise<void> {
  const table = spell(
    rowsOf(random),
    random.pick([...",;\t| "]),
    random.pick([...'""\'']),
    random.pick(["\n", "\r\n"]),
  );
  const encoding = random.pick(["utf8", "utf8", "latin1", "utf16le"] as const);
  const input = mutate(random, Buffer.from(random.pick(TITLES) + table, encoding), CSV_WORDS);
  await tk(random.pick(JOBS), random.oneIn(2) ? input : random.chunks(input));
  const written = await tk(["cat"], input);
  if (written.status !== 0) return;
  const again = await tk(AS_WRITTEN, written.bytes);
  agree("A round trip changes the table", [0, written.stdout], [again.status, again.stdout]);
}
