import type { Random } from "./shared/random.ts";
import { tryTreeFormat } from "./shared/trees.ts";

const SEED = `site = weir\n; pumps\n[pump]\nflow=1.50\nname = "in = out"\n# none\n[pump.seal]\nkind=\n`;

export default function (random: Random): Promise<void> {
  return tryTreeFormat(random, "ini", SEED, [...'[]=;#"\n ./a', "[pump]\n", "a=1\n"]);
}
