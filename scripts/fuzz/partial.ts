// What `tk merge` reads. A damaged partial result must be refused, or else give the right answer.
import { mutate, mutateValue } from "./shared/mutate.ts";
import type { Random } from "./shared/random.ts";
import { rowsOf, spell } from "./shared/tables.ts";
import { agree, tk } from "./shared/tk.ts";

const JOBS = [
  ["group", "key", "n = count(), s = sum(x), d = stddev(x), m = median(x), u = distinct(c0), o = mode(x)"],
  ["group", "", "a = min(c0), z = max(x), f = first(c0), l = last(x)"],
  ["stats"],
  ["frequency", "c0"],
];

export default async function (random: Random): Promise<void> {
  const job = [...random.pick(JOBS), "--strict"], numbers = ["", "1", "2.5", "9007199254740993"];
  const table = spell(
    rowsOf(random).map((cells, row) => [row ? `k${row % 3}` : "key", row ? random.pick(numbers) : "x", cells[0]]),
  );
  const { stdout: partial } = await tk([...job, "--partial"], table), { stdout: right } = await tk(job, table);
  if (partial === "" && right === "") return;
  agree("Merging changes the result", right, (await tk(["merge"], partial)).stdout);
  const damaged = random.oneIn(3)
    ? mutate(random, partial, [...'{}[],"A/=0'])
    : JSON.stringify(mutateValue(random, JSON.parse(partial))) ?? "";
  const merged = await tk(["merge"], damaged);
  if (merged.status === 0) agree("Damage goes unnoticed", right, merged.stdout);
}
