import { describeLocation, type Location, printable, TkError } from "../errors.ts";

export function formatMessage(message: string, at?: Location): string {
  const place = at ? describeLocation(at) : "";
  return `tk: ${place ? `${place}: ` : ""}${printable(message)}\n`;
}

/** What the user is told of an error, and the exit status that goes with it. */
export function describeFailure(error: unknown, withStack: boolean): { text: string; status: number } {
  const stack = withStack && error instanceof Error ? `${error.stack}\n` : "";
  if (!(error instanceof TkError)) {
    const message = error instanceof Error ? error.message : String(error);
    return { text: formatMessage(message) + (stack || "hint: TK_DEBUG=1 shows where this came from\n"), status: 2 };
  }
  const { at, excerpt, hint } = error.details;
  const shown = excerpt === undefined ? "" : `${excerpt.split("\n").map(printable).join("\n")}\n`;
  const advice = hint === undefined ? "" : `hint: ${printable(hint)}\n`;
  return { text: formatMessage(error.message, at) + shown + advice + stack, status: error.status };
}
