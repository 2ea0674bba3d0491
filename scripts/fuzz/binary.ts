// Format strings, and the records that they describe.
import { mutateFields, mutateText } from "./shared/mutate.ts";
import type { Random } from "./shared/random.ts";
import { agree, tk } from "./shared/tk.ts";

const CODES = "b ub w uw i ui l ul f d t lt c s[1] s[5]".split(" ");

export default async function (random: Random): Promise<void> {
  const made = random.list(1, 4, () => random.pick(["", "", "1", "3"]) + random.pick(CODES)).join(
    random.pick([",", "%"]),
  );
  const format = random.oneIn(3) ? mutateText(random, made, [...CODES, ...",%[]09"]) : made;
  await tk(["csv-format", random.pick(["size", "count", "expand", "collapse"])], `${format}\n`);
  const size = Number((await tk(["csv-size", "--", format], "")).stdout);
  const length = Math.min(size * random.below(4), 4096) + Number(random.oneIn(8));
  const input = random.oneIn(2) ? random.bytes(length) : mutateFields(random, new Uint8Array(length));
  const read = ["cat", `--binary=${format}`], to = `--to=${random.pick(["csv", "jsonl", "xml", "table"])}`;
  const whole = await tk([...read, to], input), cut = await tk([...read, to], random.chunks(input));
  if (whole.status === 0 && to !== "--to=table") agree("Chunks change what is read", whole.stdout, cut.stdout);
  const copy = await tk([...read, `--out-binary=${format}`], input);
  if (copy.status === 0) agree("A copy changes the records", [...input], [...copy.bytes]);
  const text = await tk(["csv-from-bin", "--", format], input);
  await tk(["csv-to-bin", "--", format], mutateText(random, text.stdout));
  await tk(["cat", "--no-header", `--out-binary=${format}`], mutateText(random, text.stdout));
}
