import { describeLocation, isOutOfMemory, type Location, printable, TkError } from "../base/errors.ts";

export function formatMessage(message: string, at?: Location): string {
  const place = at ? describeLocation(at) : "";
  return `tk: ${place ? `${place}: ` : ""}${printable(message)}\n`;
}

/** What the user is told of an error, and the exit status that goes with it. */
export function describeFailure(error: unknown, withStack: boolean): { text: string; status: number } {
  const stack = withStack && error instanceof Error ? `${error.stack}\n` : "";
  if (isOutOfMemory(error)) {
    const hint = "hint: Sort with a smaller --memory, keep fewer columns with select, or work in parts with --shard\n";
    return { text: formatMessage("Out of memory") + hint + stack, status: 2 };
  }
  if (!(error instanceof TkError)) {
    const message = error instanceof Error ? error.message : String(error);
    return { text: formatMessage(message) + (stack || "hint: TK_DEBUG=1 shows where this came from\n"), status: 2 };
  }
  const { at, excerpt, hint } = error.details;
  const shown = excerpt === undefined ? "" : `${excerpt.split("\n").map(printable).join("\n")}\n`;
  const advice = hint === undefined ? "" : `hint: ${printable(hint)}\n`;
  return { text: formatMessage(error.message, at) + shown + advice + stack, status: error.status };
}
