/** What `sniff` says of a table, whatever holds it. */

import { describeLocation, flagName, shellWord } from "../../base/errors.ts";
import type { ReadOptions } from "../../io/options.ts";
import { headerRowCount } from "./fast-checks.ts";

/** The same options, with what they would be warned of kept in `messages` too. */
export function collectMessages(given: ReadOptions): { options: ReadOptions; messages: string[] } {
  const messages: string[] = [];
  const warn: ReadOptions["warn"] = (message, at) => {
    const place = describeLocation({ ...at, source: undefined });
    messages.push(place ? `${place}: ${message}` : message);
    given.warn?.(message, at);
  };
  return { options: { ...given, warn }, messages };
}

/** The options that ask for the rows that are now read, under `skipLines` lines. */
export function pinHeader(skipLines: number, given: ReadOptions): ReadOptions {
  const { noHeader, fields, skipAfterHeader, skipRepeatedHeaders, skipFooter, blankRows } = given;
  const headerRows = headerRowCount(given) || undefined;
  return { skipLines, headerRows, noHeader, fields, skipAfterHeader, skipRepeatedHeaders, skipFooter, blankRows };
}

export function spellOptions(options: ReadOptions): string {
  return Object.entries(options).flatMap(([key, value]) => {
    if (value === undefined || value === false) return [];
    if (value === true) return `--${flagName(key)}`;
    return `--${flagName(key)}${`${value}`.startsWith("-") ? "=" : " "}${shellWord(`${value}`)}`;
  }).join(" ");
}
