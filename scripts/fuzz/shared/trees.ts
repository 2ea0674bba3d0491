import { AWKWARD, joined, mutate } from "./mutate.ts";
import type { Random } from "./random.ts";
import { agree, tk } from "./tk.ts";

const KEYS = ["a", "b", "c", "a.b", "a_2", "", "0", "__proto__", "é"];
const SCALARS = ["0", "-0", "1.50", "1E+400", "18446744073709551616", "true", "null", '"\\ud83d\\ude00"', '"\\/"'];

export function jsonObject(random: Random, depth = 3): string {
  return `{${random.list(0, 4, () => `"${random.pick(KEYS)}":${jsonValue(random, depth - 1)}`)}}`;
}

export function jsonValue(random: Random, depth: number): string {
  if (depth > 0 && random.oneIn(3)) return jsonObject(random, depth);
  if (depth > 0 && random.oneIn(4)) return `[${random.list(0, 3, () => jsonValue(random, depth - 1))}]`;
  return random.oneIn(2) ? random.pick(SCALARS) : JSON.stringify(random.text(AWKWARD, 2));
}

/** Converts a damaged document. What tk writes of it in the same format must hold the same paths and values. */
export async function tryTreeFormat(random: Random, format: string, seed: string, words: string[]): Promise<void> {
  const convert = (from: string, to: string): string[] => ["name-value-convert", `--from=${from}`, `--to=${to}`];
  const made = random.oneIn(3) ? (await tk(convert("json", format), jsonObject(random))).stdout : seed;
  const input = random.oneIn(8) ? joined(made) : mutate(random, made, words);
  const other = random.pick(["json", "xml", "ini", "info", "path-value"]);
  const option = random.pick(["--linewise", "--take-last", "--verify-unique", "--no-brackets", "--unquote-numbers"]);
  await tk([...convert(format, other), option], random.chunks(input));
  const written = await tk(convert(format, format), input);
  if (written.status !== 0) return;
  // XML does not keep the order of attributes and text among elements. It is written sorted, which joins the elements
  // of one name into one array.
  const pairs = async (document: Uint8Array): Promise<unknown> => {
    const { status, stdout } = await tk(convert(format, "path-value"), document);
    return [status, (format === "xml" ? stdout.replace(/\[\d+\]/g, "") : stdout).split("\n").sort()];
  };
  agree("A round trip changes the document", await pairs(input), await pairs(written.bytes));
}
