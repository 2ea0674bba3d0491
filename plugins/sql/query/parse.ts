/** What can be told of a query from its tokens. SQLite does the parsing. */

import { quoted, type ReadOptions, UsageError } from "tk";
import { foldName } from "../sqlite/names.ts";

export interface Query {
  /** Without a closing semicolon or comment. */
  readonly text: string;
  readonly parameters: Readonly<Record<string, number | bigint | string>>;
  /** Every word and quoted text, folded. Any of them may name a table or a column. */
  readonly names: ReadonlySet<string>;
  /** Whether it takes columns without naming them, as `*` does. */
  readonly takesAll: boolean;
  /** Whether it may also compare those, as a natural join or `ORDER BY 2` does. */
  readonly comparesAll: boolean;
  /** Whether it asks which tables and columns there are. */
  readonly readsSchema: boolean;
}

const TOKEN =
  /(?<blank>[ \t\n\f\r]+|--[^\n]*|\/\*[^]*?(?:\*\/|$))|(?<quoted>'(?:[^']|'')*'|"(?:[^"]|"")*"|`(?:[^`]|``)*`|\[[^\]]*\])|(?<parameter>\?\d*|[:@$]\w+)|(?<word>[\w$\x80-\uffff]+)|[^]/g;
const BEFORE_STAR = ["select", "distinct", "all", ",", "."];
const QUERY_WORDS = ["select", "with", "values"];
const CHANGE_WORDS = ["insert", "update", "delete"];

export function parseQuery(sql: string, constants: ReadOptions["constants"] = {}): Query {
  const all = [...sql.matchAll(TOKEN)].filter(({ groups }) => !groups!.blank);
  const end = all.findIndex(([text]) => text === ";"), tokens = end < 0 ? all : all.slice(0, end);
  const words = tokens.map(([text]) => foldName(text));
  if (all.slice(tokens.length).some(([text]) => text !== ";")) {
    throw new UsageError("sql runs one statement, and this has several", {
      hint: "Join them with WITH, or pass one's result on: sql '...' then sql '... from stdin'",
    });
  }
  if (tokens.length === 0) throw new UsageError("The query is empty");
  const change = words.findIndex((word, at) =>
    CHANGE_WORDS.includes(word) || word === "replace" && words[at + 1] === "into"
  );
  if (!QUERY_WORDS.includes(words[0]) || change >= 0 && words[0] === "with" && words[change - 1] === ")") {
    throw new UsageError(
      `A query starts with SELECT, WITH or VALUES and changes nothing, so ${
        quoted(tokens[words[0] === "with" ? change : 0][0])
      } cannot be run`,
      {
        hint: "Give the query first, then its files. To store a result, add -o FILE.sqlite --out-table NAME",
      },
    );
  }
  const used = tokens.filter(({ groups }) => groups!.parameter);
  const parameter = used.find(([text]) => text[0] === "?" || !Object.hasOwn(constants, text.slice(1)));
  if (parameter) {
    throw new UsageError(`The query has the parameter ${quoted(parameter[0])}, and nothing gives it a value`, {
      hint: "--set NAME=VALUE gives one to :NAME. If it is part of a name, put the name in double quotes",
    });
  }
  const names = new Set(
    tokens.flatMap(({ groups }, at) => groups!.quoted ? unquoted(words[at]) : groups!.word ? words[at] : []),
  );
  const last = tokens.at(-1)!, text = sql.slice(0, last.index + last[0].length);
  const readsSchema = [...names].some((name) => /^(pragma_|sqlite_(temp_)?(master|schema)$)/.test(name));
  // `x IN t` takes the one column of t.
  const takesAll = words.some((word, at) =>
    word === "*" && BEFORE_STAR.includes(words[at - 1]) || word === "natural" || word === "in" && words[at + 1] !== "("
  );
  const comparesAll = words.some((word, at) =>
    word === "natural" || word === "in" && words[at + 1] !== "(" ||
    /^\d+$/.test(word) && (words[at - 1] === "by" || words[at - 1] === "," && words.lastIndexOf("by", at) >= 0)
  );
  const parameters = Object.fromEntries(used.map(([text]) => {
    const value = constants[text.slice(1)];
    return [text, typeof value === "boolean" || Number.isSafeInteger(value) ? BigInt(value) : value];
  }));
  return { text, parameters, names, takesAll: takesAll || readsSchema, comparesAll, readsSchema };
}

function unquoted(token: string): string {
  const [quote] = token, inner = token.slice(1, -1);
  return quote === "[" ? inner : inner.replaceAll(quote + quote, quote);
}
