// The text that a regular expression is taken to require, with the runtime's own matching as the judge.
import { requiredText } from "../../core/expr/required-text.ts";
import { mutateText } from "./shared/mutate.ts";
import type { Random } from "./shared/random.ts";
import { agree } from "./shared/tk.ts";

const PIECES = String
  .raw`a b ab é 😀 . [.] [ab] [^a] [\]|] \d \b \1 \x61 \u{62} \p{L} * + ? {0} {1,2} ( ) (?: (?! | ^ $`.split(" ");

export default function (random: Random): Promise<void> {
  const pieces = random.list(1, 6, () => random.pick(PIECES)).join("");
  let regex: RegExp;
  try {
    regex = new RegExp(random.oneIn(4) ? mutateText(random, pieces, PIECES).slice(0, 40) : pieces, "u");
  } catch {
    return Promise.resolve();
  }
  const required = requiredText(regex);
  for (const text of random.list(50, 50, () => random.list(0, 5, () => random.pick([..."aab.1é😀]"])).join(""))) {
    if (regex.test(text)) agree(`${regex} matches "${text}" without "${required}"`, text.includes(required), true);
  }
  return Promise.resolve();
}
