import type { ReadOptions } from "../io/options.ts";
import { PLAIN_SPELLING, type Spelling } from "../record/spelling.ts";
import type { TableLayout } from "./layout.ts";

export function spellingsOf({ schema }: TableLayout, _options: ReadOptions): Spelling[] {
  return schema.map(() => PLAIN_SPELLING);
}
