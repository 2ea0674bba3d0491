/** A list is held as the text of a JSON array, in a cell that is marked as JSON. */

import { type Cells, cellText, Literal } from "../base/cells.ts";

export interface ListItem {
  /** A string's own text, or else the item's JSON. Undefined for null. */
  readonly text?: string;
  readonly isString: boolean;
}

export function isList({ bytes, starts, ends, literals }: Cells, row: number): boolean {
  return literals?.[row] === Literal.json && starts[row] < ends[row] && bytes[starts[row]] === 91;
}

/** Numbers keep their digits. Undefined if the cell is no JSON array. */
export function itemsOf(cells: Cells, row: number): ListItem[] | undefined {
  const json = cellText(cells, row).trim(), items: ListItem[] = [];
  if (!json.startsWith("[") || !isList(cells, row) && !isJson(json)) return undefined;
  for (let at = 1, start = 1, depth = 0; at < json.length; at++) {
    const character = json[at];
    if (character === '"') { for (at++; at < json.length && json[at] !== '"'; at++) if (json[at] === "\\") at++; }
    else if (character === "[" || character === "{") depth++;
    else if (depth > 0) depth -= +(character === "]" || character === "}");
    else if (character === "," || character === "]") {
      const item = json.slice(start, at).trim(), isString = item.startsWith('"');
      if (item !== "") items.push({ text: isString ? stringOf(item) : item === "null" ? undefined : item, isString });
      start = at + 1;
    }
  }
  return items;
}

function stringOf(json: string): string {
  return json.includes("\\") && isJson(json) ? JSON.parse(json) : json.slice(1, -1);
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
