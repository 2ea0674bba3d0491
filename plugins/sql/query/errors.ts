/** SQLite's complaints about a query, with hints from the tables that there are. */

import { InputError, quoted, suggest, UsageError } from "tk";
import { ResultCode, resultCodeOf, sqliteError } from "../sqlite/connection.ts";
import { foldName, quoteName } from "../sqlite/names.ts";
import type { Table } from "./inputs.ts";
import type { Query } from "./parse.ts";

const MOST_LISTED = 30;

export function missingTableOf(error: unknown): string | undefined {
  return resultCodeOf(error) === undefined ? undefined : /^no such table: (.*)/s.exec((error as Error).message)?.[1];
}

export function missingColumnOf(error: unknown): string | undefined {
  const [, inQuotes, bare] =
    resultCodeOf(error) && /^no such column: (?:"(.*)" - should this|(.*))/s.exec((error as Error).message) || [];
  return inQuotes ?? bare;
}

/** For an error in preparing the query. */
export function queryError(error: unknown, query: Query, tables: readonly Table[]): unknown {
  if (resultCodeOf(error) !== ResultCode.error) return sqliteError("run the query", error);
  const { message } = error as Error, missing = missingTableOf(error), names = tables.map(({ name }) => name);
  if (missing !== undefined) {
    const hint = tables.length === 0
      ? "A table is named after its file's stem, or is stdin. Name the files after the query"
      : `The ${tables.length === 1 ? "table is" : "tables are"} ${listed(names)}`;
    return new UsageError(`No table is named ${quoted(missing)}`, { hint });
  }
  const used = tables.filter(({ name }) => query.names.has(foldName(name))), column = missingColumnOf(error);
  if (column !== undefined) {
    const nearest = suggest(column.replace(/^.*\./s, ""), used.flatMap(({ columns }) => columns));
    const quoting = quotingHint(query, used);
    const hints = [
      ...quoting ? [`${quoting}.`] : nearest?.endsWith("?") ? [nearest] : [],
      ...used.map(({ name, columns }) => `${spelled(name)} has ${listed(columns) || "no columns"}.`),
      ...message.includes("single-quotes") ? ["Text goes in 'single quotes'."] : [],
    ];
    return new UsageError(`No column is named ${quoted(column)}`, {
      hint: hints.join(" ").replace(/\.$/, "") || undefined,
    });
  }
  return new UsageError(`Cannot run the query: ${message}`, { hint: hintFor(message, query, tables) });
}

function hintFor(message: string, query: Query, tables: readonly Table[]): string | undefined {
  if (message.startsWith("ambiguous column")) return "Put its table before it, as in TABLE.COLUMN";
  if (message.startsWith("no such function")) {
    return "The functions are SQLite's. For those of tk, such as median, pass the result on with `then group` or `then map`";
  }
  const [, token] = /^(?:near|unrecognized token:) "(.*)"/s.exec(message) ?? [];
  return token === undefined ? undefined : quotingHint(query, tables, token);
}

/** For a name that the query has without the quotes that it needs. `token` is where SQLite stopped, which may be a keyword. */
function quotingHint(query: Query, tables: readonly Table[], token?: string): string | undefined {
  const text = foldName(query.text);
  const unquoted = tables.flatMap(({ name, columns }) => [name, ...columns]).find((name) =>
    token !== undefined && foldName(name) === foldName(token) ||
    /\p{L}/u.test(name) && spelled(name) !== name && text.includes(foldName(name)) && !query.names.has(foldName(name))
  );
  return unquoted === undefined ? undefined : `To use it as a name, write ${quoteName(unquoted)} in double quotes`;
}

/** For an error in running it, which SQLite's own functions blame on the data. */
export function runError(error: unknown): unknown {
  const code = resultCodeOf(error), message = `Cannot run the query: ${(error as Error).message}`;
  if (code === ResultCode.error) return new InputError(message);
  if (code !== ResultCode.full && code !== ResultCode.io) return sqliteError("run the query", error);
  return new UsageError(message, { hint: "Name another folder with --temp-dir or TMPDIR, or raise --memory" });
}

function spelled(name: string): string {
  return /^[\p{L}_][\p{L}\d_]*$/u.test(name) ? name : quoteName(name);
}

function listed(names: readonly string[]): string {
  const others = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : "";
  return names.slice(0, MOST_LISTED).map(spelled).join(", ") + others;
}
