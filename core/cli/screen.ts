import type { Context } from "../api/command.ts";
import type { RecordStream } from "../api/record-stream.ts";

/** What is known of where standard output is seen. */
export interface Screen {
  readonly isTerminal: boolean;
  readonly width?: number;
  readonly color: boolean;
}

const USUAL_WIDTH = 80;
/** Whoever gives one of these wants delimited text, even on a terminal. */
const DELIMITED_OPTIONS = [
  "outDelimiter",
  "outEscape",
  "outEncoding",
  "outBinary",
  "quoteAll",
  "crlf",
  "excel",
] as const;

export function terminalWidth(): number {
  try {
    return Deno.consoleSize().columns || USUAL_WIDTH;
  } catch {
    return USUAL_WIDTH;
  }
}

export function findScreen(): Screen {
  const isTerminal = Deno.stdout.isTerminal(), columns = Number(Deno.env.get("COLUMNS"));
  return {
    isTerminal,
    width: Number.isInteger(columns) && columns > 0 ? columns : isTerminal ? terminalWidth() : undefined,
    color: isTerminal && !Deno.env.get("NO_COLOR") && Deno.env.get("TERM") !== "dumb",
  };
}

/** The writing options with what the screen adds: its width and colours, and a table as the format of `records`. */
export function writingOn(
  screen: Screen | undefined,
  given: Context["writing"],
  records?: RecordStream,
): Context["writing"] {
  if (!screen || (given.output ?? "-") !== "-") return given;
  const wantsTable = screen.isTerminal && records && !records.hints.writing?.to &&
    DELIMITED_OPTIONS.every((option) => given[option] === undefined);
  return { ...screen, ...wantsTable ? { to: "table" } : {}, ...given };
}
