/** Words for a call that is likely not what was meant. */

import { quoted, type UsageError } from "../base/errors.ts";
import { operandName } from "./arguments.ts";
import type { Stage } from "./call.ts";
import { usageLine } from "./help.ts";

/** With an operand left out, the file takes its place, and tk seems to hang as it waits for standard input. */
export function describeFileAsOperand({ name, command, operands }: Stage, word: string): string {
  const [key, spec] = Object.entries(command.operands!).find(([key]) => operands[key] === word)!;
  return `${quoted(word)} is taken as ${operandName(key, spec)}, so standard input is read. Usage: ${
    usageLine(name, command)
  }`;
}

/** Adds a hint to the error for a missing file whose name looks like no file's, such as `-5` or a column's. */
export function explainWordAsFile(error: UsageError, { name, command, files }: Stage): void {
  const word = files.find((file) =>
    !/[./\\]/.test(file) && error.message.startsWith(`Cannot read ${quoted(file)}: No`)
  );
  if (word === undefined) return;
  error.details.hint ??= /^-?\d+$/.test(word) && command.options?.count?.short === "n"
    ? `Give the count as -n ${word.replace("-", "")}`
    : `It is taken as a file. Usage: ${usageLine(name, command)}`;
}
