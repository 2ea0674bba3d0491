import { READING_OPTIONS } from "../api/shared-options.ts";
import { flagName, quoted, UsageError } from "../base/errors.ts";
import type { ReadOptions } from "../io/options.ts";
import { parseArguments } from "./arguments.ts";
import { splitWords } from "./jobs/words.ts";

/** The host acts on these for the whole call. */
const OF_THE_CALL = ["follow", "rejects", "shard", "sourceColumn", "set"];

/** Reading options for one input, from the text of the option `flag`. It is split into words as a job is. */
export function parseReading(text: string, flag: string): ReadOptions {
  const words = splitWords(text, flag).map((word) => word.text);
  const { shared, files } = parseArguments("join", { summary: "", examples: [], run() {} }, words);
  const foreign = Object.keys(shared).find((key) => !(key in READING_OPTIONS) || OF_THE_CALL.includes(key));
  const stray = foreign ? `--${flagName(foreign)}` : files[0];
  if (stray === undefined) return shared;
  throw new UsageError(`${flag} takes options that say how to read a table, not ${quoted(stray)}`);
}
