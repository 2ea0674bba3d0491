import type { Random } from "./shared/random.ts";
import { tryTreeFormat } from "./shared/trees.ts";

const SEED =
  `; pumps\npump main\n{\n  flow 1.50 ; l/s\n  "pin out" "4\\t" \\\n    "17"\n  seal { kind ring }\n  seal ""\n}\n`;

export default function (random: Random): Promise<void> {
  return tryTreeFormat(random, "info", SEED, [...'{}";\\\n #a', "a {", "\\\n", "\\0"]);
}
