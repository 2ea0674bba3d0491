import { quoted, UsageError } from "../../base/errors.ts";
import type { Word } from "./words.ts";

/** Gives a mistake in a command of a job its line: that of the word which it speaks of, or else the command's. */
export function locateInJob(error: unknown, job: readonly Word[]): unknown {
  if (!(error instanceof UsageError) || error.details.at?.source !== undefined) return error;
  const { message, details } = error, shown = details.excerpt?.split("\n")[0].trim();
  const lineOf = (text: string): number => shown ? text.split("\n").findIndex((line) => line.includes(shown)) : -1;
  const word = job.find(({ text }) => lineOf(text) >= 0) ??
    job.find(({ text }) => {
      const flag = text.split("=")[0];
      return message.includes(quoted(text)) ||
        flag[0] === "-" && (message.includes(quoted(flag)) || message.startsWith(`${flag} `));
    });
  // An option that the job lacks was given on the command line.
  if (!word && /^(Unknown option |-\S+ (takes|needs|must|cannot) )/.test(message)) return error;
  const { source, line } = (word ?? job[0]).at;
  details.at = { ...details.at, source, line: line! + Math.max(0, lineOf(word?.text ?? "")) };
  return error;
}
