import { quoted, UsageError } from "../base/errors.ts";
import { columnIndex, findColumn, looseName, type Schema } from "./schema.ts";

const OTHERS = "...";

/** Splits at commas. Backticks protect an item, and stay on it; a doubled backtick inside is one backtick. */
export function splitList(list: string): string[] {
  if (list === "") return [];
  const items = [""];
  let protectedText = false;
  for (const character of list) {
    if (character === "`") protectedText = !protectedText;
    if (character === "," && !protectedText) items.push("");
    else items[items.length - 1] += character;
  }
  return items;
}

/**
 * The columns that a list such as `id,3,a:c,temp_*` picks, in its order. An item is a name, a position from 1, a
 * range with either end open, a glob, or `...` for all that no other item picks; where it could be several, a name wins.
 */
export function selectColumns(schema: Schema, list: string): number[] {
  const whole = list.includes(",") ? findColumn(schema, list) : undefined;
  if (whole !== undefined) return [whole];
  const isOthers = (item: string): boolean =>
    item.trim() === OTHERS && schema.length > 0 && findColumn(schema, item) === undefined;
  const picks = splitList(list).map((item) => isOthers(item) ? undefined : selectItem(schema, item));
  if (picks.indexOf(undefined) !== picks.lastIndexOf(undefined)) {
    throw new UsageError(`${quoted(list)} has ${OTHERS} more than once`, {
      hint: "It stands for all the other columns",
    });
  }
  const picked = new Set(picks.flat());
  return picks.flatMap((columns) => columns ?? [...schema.keys()].filter((column) => !picked.has(column)));
}

function selectItem(schema: Schema, item: string): number[] {
  const single = findSingle(schema, item);
  if (single !== undefined) return [single];
  for (let colon = item.indexOf(":"); colon >= 0; colon = item.indexOf(":", colon + 1)) {
    const [from, to] = [item.slice(0, colon), item.slice(colon + 1)];
    const first = from === "" ? 0 : findSingle(schema, from);
    const last = to === "" ? schema.length - 1 : findSingle(schema, to);
    if (first !== undefined && last !== undefined) {
      return Array.from({ length: Math.abs(last - first) + 1 }, (_, step) => first + step * Math.sign(last - first));
    }
    if (colon === item.lastIndexOf(":")) return [columnIndex(schema, unprotect(first === undefined ? from : to))];
  }
  if (!/[*?]/.test(item) || item.startsWith("`")) return [columnIndex(schema, unprotect(item))];
  const matches = schema.flatMap(({ name }, column) => matchesGlob(looseName(item), looseName(name)) ? [column] : []);
  if (matches.length === 0) throw new UsageError(`No column matches ${quoted(item)}`, { missingColumn: item });
  return matches;
}

function findSingle(schema: Schema, item: string): number | undefined {
  const named = findColumn(schema, unprotect(item));
  if (named !== undefined || !/^\d+$/.test(item)) return named;
  if (Number(item) >= 1 && Number(item) <= schema.length) return Number(item) - 1;
  throw new UsageError(`There is no column ${item}: positions run from 1 to ${schema.length}`, { missingColumn: item });
}

function unprotect(item: string): string {
  return /^`.*`$/s.test(item) ? item.slice(1, -1).replaceAll("``", "`") : item;
}

/** Backs up to the last `*` only, so no pattern takes more than quadratic time. */
function matchesGlob(glob: string, name: string): boolean {
  let inGlob = 0, inName = 0, star = -1, resume = 0;
  while (inName < name.length) {
    if (glob[inGlob] === "*") [star, resume] = [inGlob++, inName];
    else if (glob[inGlob] === "?" || glob[inGlob] === name[inName]) [inGlob, inName] = [inGlob + 1, inName + 1];
    else if (star >= 0) [inGlob, inName] = [star + 1, ++resume];
    else return false;
  }
  return /^\**$/.test(glob.slice(inGlob));
}
