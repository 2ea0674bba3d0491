import { mutate, mutateFields } from "./mutate.ts";
import type { Random } from "./random.ts";
import { agree, tk } from "./tk.ts";

/** Small, so that a size that only just fits costs little. */
export const INFLATED_LIMIT = "--max-inflated-bytes=4M";

/** Some rows of a list of structures, of a number and of text, any of which may be null. */
export function nestedColumns(random: Random): { items: unknown[]; n: unknown[]; s: unknown[] } {
  const orNull = <Item>(item: Item): Item | null => random.oneIn(4) ? null : item;
  const rows = random.list(0, random.pick([3, 40]), () => ({
    items: orNull(random.list(0, 3, () => ({ x: orNull(random.below(9)) }))),
    n: orNull(random.below(1000)),
    s: orNull(random.text(["é", "a", "word"], 2)),
  }));
  rows.unshift({ items: [{ x: 1 }], n: 1, s: "a" });
  return { items: rows.map(({ items }) => items), n: rows.map(({ n }) => n), s: rows.map(({ s }) => s) };
}

/** A sound file must give `columns` back. A damaged one may be refused, but the same way in any chunks. */
export async function tryColumnar(
  random: Random,
  format: string,
  file: Uint8Array,
  columns: ReturnType<typeof nestedColumns>,
): Promise<void> {
  const args = ["cat", `--from=${format}`, INFLATED_LIMIT, "--to=json"];
  const rows = columns.items.map((items, row) => ({
    items,
    n: columns.n[row],
    s: columns.s[row],
  }));
  agree("A sound file is misread", JSON.parse((await tk(args, file)).stdout), rows);
  const damaged = random.oneIn(4) ? mutate(random, file) : mutateFields(random, file);
  const whole = await tk(args, damaged), cut = await tk(args, random.chunks(damaged));
  agree("Chunks change what is read", [whole.status, whole.stdout], [cut.status, cut.stdout]);
}
