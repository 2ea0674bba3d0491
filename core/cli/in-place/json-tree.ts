/** JSON as a tree in which numbers keep their spelling, and the layouts that it is printed in. */

import { InputError, type Location } from "../../base/errors.ts";
import { parseJson } from "../../formats/json/document.ts";

/** A scalar is its JSON text. An item of a list has no name. */
export type Json = string | { readonly isObject: boolean; readonly members: [name: string | undefined, value: Json][] };

export interface JsonLayout {
  /** For each level. Without it, a value is one line. */
  readonly indent?: string;
  readonly colon: string;
  readonly comma: string;
}

/** `takeItem` is given each item of an outermost list, which is then not kept. */
export function parseTree(
  text: string,
  locate: (offset: number) => Location,
  maxNesting: number,
  takeItem?: (item: Json, offset: number) => void,
): Json {
  let root: Json | undefined;
  return parseJson<Json>(text, {
    scalar: (text, isString) => isString ? JSON.stringify(text) : text,
    container(isObject, depth, offset): Json {
      if (depth > maxNesting) throw this.error("This JSON is nested deeper than --max-nesting allows", offset);
      const node = { isObject, members: [] };
      root ??= node;
      return node;
    },
    add(parent, name, child, offset): void {
      if (takeItem && parent === root && name === undefined) takeItem(child, offset);
      else if (typeof parent !== "string") parent.members.push([name, child]);
    },
    error: (message, offset) => new InputError(message, { at: locate(offset) }),
  });
}

/** `margin` is the indent of the line that the value starts on. */
export function printTree(node: Json, layout: JsonLayout, margin = ""): string {
  if (typeof node === "string") return node;
  const { indent, colon, comma } = layout, inner = margin + (indent ?? ""), [open, close] = node.isObject ? "{}" : "[]";
  const members = node.members.map(([name, value]) =>
    (name === undefined ? "" : JSON.stringify(name) + colon) + printTree(value, layout, inner)
  );
  if (indent === undefined || members.length === 0) return open + members.join(comma) + close;
  return `${open}\n${inner}${members.join(`,\n${inner}`)}\n${margin}${close}`;
}

/** The same for two values that differ only in the order of their keys. */
export function hashTree(node: Json): number {
  if (typeof node === "string") return hashText(node, 0);
  return node.members.reduce(
    (sum, [name, value], index) => sum + hashText(name ?? `${index}`, hashTree(value)) | 0,
    Number(node.isObject),
  );
}

function hashText(text: string, seed: number): number {
  let hash = seed;
  for (let at = 0; at <= text.length; at++) {
    hash = Math.imul(hash ^ (at < text.length ? text.charCodeAt(at) : 0x10000), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}
