import { mutate, mutateText } from "./shared/mutate.ts";
import type { Random } from "./shared/random.ts";
import { tk } from "./shared/tk.ts";
import { tryTreeFormat } from "./shared/trees.ts";

const WORDS = [..."/[]=,\"'\\#\n a", "a/", "[0]", "[1]", "[4294967295]", "[99999999]", "[-1]", "$'", "\\x", "\\u"];
const SEED = `# pumps\npump/flow="1.50"\npump/pins[0]=4\npump/pins[1]/name='in \\'a\\''\nsite=$'weir\\n2'\n"a/b"/c=\n`;

export default async function (random: Random): Promise<void> {
  await tryTreeFormat(random, "path-value", SEED, WORDS);
  await tk(["name-value-get", "--", mutateText(random, "pump/pins[1]/name", WORDS)], SEED);
  await tk(["name-value-to-csv", "--fields=pump/flow,site"], mutate(random, SEED, WORDS));
}
