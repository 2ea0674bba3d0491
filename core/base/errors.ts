/** Where in the input something was found. Lines and records count from 1, bytes from 0. */
export interface Location {
  source?: string;
  line?: number;
  /** The place in the line, from 1, in text that has no columns of its own. */
  character?: number;
  record?: number;
  byte?: number;
  column?: string;
}

export interface ErrorDetails {
  at?: Location;
  /** What the user can try. */
  hint?: string;
  /** Lines shown under the message, such as an expression with a caret. */
  excerpt?: string;
  /** The row of the batch at fault, so that the rows before it can still be written. */
  row?: number;
  /** @internal The name that no column has. */
  missingColumn?: string;
}

/** An error meant for the user. The host prints it and exits with `status`. */
export class TkError extends Error {
  constructor(message: string, readonly details: ErrorDetails, readonly status: number) {
    super(message);
  }
}

/** The data is at fault: exit status 1. */
export class InputError extends TkError {
  override name = "InputError";
  constructor(message: string, details: ErrorDetails = {}) {
    super(message, details, 1);
  }
}

/** The call or the system is at fault: exit status 2. */
export class UsageError extends TkError {
  override name = "UsageError";
  constructor(message: string, details: ErrorDetails = {}) {
    super(message, details, 2);
  }
}

/** Whether the runtime threw this because the system would give it no more memory. */
export function isOutOfMemory(error: unknown): boolean {
  return error instanceof Error && !(error instanceof TkError) &&
    /allocation failed|(could not|cannot|unable to) (allocate|grow)|out of memory/i.test(error.message);
}

const LONGEST_QUOTED_TEXT = 80;
/** `replace` holds every match at once, and a cell may have millions. */
const LONGEST_REPLACED_TEXT = 1 << 16;

/** Spells out the characters that would let text drive a terminal or forge a line of a log. */
export function printable(text: string): string {
  if (text.length > LONGEST_REPLACED_TEXT) {
    const middle = text.length >> 1;
    return printable(text.slice(0, middle)) + printable(text.slice(middle));
  }
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    const named = { "\n": "\\n", "\r": "\\r", "\t": "\\t" }[character];
    return named ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}

/** A user's text as a message shows it: in quotes, harmless and short. */
export function quoted(text: string): string {
  return `"${printable(text.slice(0, LONGEST_QUOTED_TEXT))}${text.length > LONGEST_QUOTED_TEXT ? "..." : ""}"`;
}

export function shellWord(word: string): string {
  return /^[\w,.:=/@%+-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** An option's key as it is typed, without the dashes before it. */
export function flagName(key: string): string {
  return key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

export function describeLocation({ source, line, character, record, byte, column }: Location): string {
  const parts: string[] = [];
  if (source !== undefined) parts.push(printable(source));
  if (line !== undefined) parts.push(`line ${line}`);
  if (character !== undefined) parts.push(`column ${character}`);
  if (record !== undefined) parts.push(`record ${record}`);
  if (byte !== undefined) parts.push(`byte ${byte}`);
  if (column !== undefined) parts.push(`column ${quoted(column)}`);
  return parts.join(", ");
}

/** As in "1 row" and "2 rows". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
