import { printable, UsageError } from "../base/errors.ts";

/** A stretch of an expression's text. */
export interface Span {
  readonly source: string;
  readonly start: number;
  readonly end: number;
}

const CONTEXT_CHARACTERS = 50;

export function spanText({ source, start, end }: Span): string {
  return source.slice(start, end);
}

export function spanning({ source, start }: Span, { end }: Span): Span {
  return { source, start, end };
}

/** An error that shows the expression with carets under `span`, for the caller to throw. */
export function errorAt({ source, start, end }: Span, message: string, hint?: string): UsageError {
  const lineStart = source.slice(0, start).lastIndexOf("\n") + 1;
  const lineEnd = `${source}\n`.indexOf("\n", start);
  const markEnd = Math.min(end, lineEnd, start + CONTEXT_CHARACTERS);
  const from = Math.max(lineStart, start - CONTEXT_CHARACTERS), to = Math.min(lineEnd, markEnd + CONTEXT_CHARACTERS);
  const before = (from > lineStart ? "..." : "") + printable(source.slice(from, start));
  const marked = printable(source.slice(start, markEnd));
  const after = printable(source.slice(markEnd, to)) + (to < lineEnd ? "..." : "");
  const carets = " ".repeat([...before].length) + "^".repeat(Math.max(1, [...marked].length));
  return new UsageError(message, { excerpt: `${before}${marked}${after}\n${carets}`, hint });
}

/** Runs recursive work, which a raised nesting limit can let outgrow the stack. */
export function withinStack<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof RangeError && error.message.includes("call stack"))) throw error;
    throw new UsageError("The expression is nested too deeply to run", { hint: "Split it into several statements" });
  }
}
