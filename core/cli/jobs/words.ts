import { type Location, quoted, UsageError } from "../../base/errors.ts";

export interface Word {
  readonly text: string;
  readonly at: Location;
  readonly startsLine: boolean;
}

const GAP = /(?:[ \t\n]|\\\n|#[^\n]*)*/y;
const PIECE = /'([^']*)'|"((?:[^"\\]|\\[^])*)"|\\([^])|([^ \t\n'"\\]+)/y;
const SHELL_OPERATOR = /^(?:\||\|\||&&|<|>|>>)$/;

/** Splits a job into words as a shell would, with its quotes, backslashes and comments. Nothing is expanded. */
export function splitWords(written: string, source: string): Word[] {
  const job = written.replaceAll("\r\n", "\n"), words: Word[] = [];
  let offset = 0, line = 1, lastLine = 0;
  function take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = offset;
    const match = pattern.exec(job);
    if (match) [offset, line] = [pattern.lastIndex, line + match[0].split("\n").length - 1];
    return match;
  }
  for (take(GAP); offset < job.length; take(GAP)) {
    const start = offset, at = { source, line };
    let text = "";
    for (let match; (match = take(PIECE));) {
      const [, single, double, escaped, bare] = match;
      text += single ?? bare ?? escaped?.replace("\n", "") ?? double.replace(/\\(?:\n|(["\\$`]))/g, "$1");
    }
    if (/["'\\]/.test(job[offset] ?? "")) {
      const message = job[offset] === "\\" ? "The job ends with a backslash" : `This ${job[offset]} is never closed`;
      throw new UsageError(message, { at: { source, line } });
    }
    if (SHELL_OPERATOR.test(job.slice(start, offset))) {
      throw new UsageError(`A job is no shell script, so ${quoted(text)} means nothing here`, {
        at,
        hint: "Join commands with `then`, name the output with -o, and put an expression in quotes",
      });
    }
    words.push({ text, at, startsLine: at.line > lastLine });
    lastLine = line;
  }
  return words;
}
