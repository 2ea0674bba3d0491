/** Puts lists, maps and structures together from the levels of their leaves. */

import type { SchemaTree } from "hyparquet/src/index.js";
import { decodeVariantColumn } from "hyparquet/src/variant.js";
import { mapOf } from "../shared/nested.ts";
import type { Levels } from "./levels.ts";

interface Cursor extends Levels {
  place: number;
  next: number;
}

type Read = () => unknown;

/** Where a field stands: the levels that it has when it is there, and whether it is part of a variant. */
interface Depth {
  readonly definition: number;
  readonly repetition: number;
  readonly isInVariant?: boolean;
}

/** The value of a top-level field in each of `rows` records. `leaves` are in the schema's order. */
export function assemble(tree: SchemaTree, leaves: readonly Levels[], rows: number): unknown[] {
  const cursors = leaves.map((levels): Cursor => ({ ...levels, place: 0, next: 0 }));
  let used = 0;

  /** Reads a field that may be absent or repeated, by `readerOfItem` where it is there. */
  function field(node: SchemaTree, above: Depth, readerOfItem: typeof content = content): Read {
    const kind = node.element.repetition_type, isRepeated = kind === "REPEATED";
    if (kind === "REQUIRED") return readerOfItem(node, above);
    const definition = above.definition + 1, repetition = above.repetition + Number(isRepeated), from = used;
    const readItem = readerOfItem(node, { ...above, definition, repetition });
    const own = cursors.slice(from, used), [first] = own;
    return () => {
      if (first.definitions[first.place] < definition) {
        for (const cursor of own) cursor.place++;
        return isRepeated ? [] : null;
      }
      if (!isRepeated) return readItem();
      const items = [readItem()];
      while (first.repetitions[first.place] === repetition) items.push(readItem());
      return items;
    };
  }

  function content(node: SchemaTree, depth: Depth): Read {
    const { children, element } = node, [inner] = children;
    if (!inner) {
      const cursor = cursors[used++];
      return () => (cursor.place++, cursor.values[cursor.next++]);
    }
    const kind = element.logical_type?.type ?? element.converted_type;
    const isWrapper = children.length === 1 && inner.element.repetition_type === "REPEATED";
    if (isWrapper && kind?.startsWith("MAP") && inner.children.length === 2) {
      const readPairs = field(inner, depth, tuple);
      return () => mapOf(readPairs() as unknown[][]);
    }
    if (isWrapper && (kind === "LIST" || kind?.startsWith("MAP"))) {
      return field(inner, depth, isItemItself(inner, element.name) ? content : (_, at) => field(inner.children[0], at));
    }
    const isInVariant = depth.isInVariant || kind === "VARIANT", readCells = tuple(node, { ...depth, isInVariant });
    const entries = (): [string, unknown][] =>
      (readCells() as unknown[]).map((cell, at) => [children[at].element.name, cell]);
    if (!isInVariant) return () => new Map(entries());
    return kind === "VARIANT"
      ? () => decodeVariantColumn(Object.fromEntries(entries()))
      : () => Object.fromEntries(entries());
  }

  function tuple({ children }: SchemaTree, depth: Depth): Read {
    const readers = children.map((child) => field(child, depth));
    return () => readers.map((read) => read());
  }

  const records = Array.from({ length: rows }, field(tree, { definition: 0, repetition: 0 }));
  if (cursors.every(({ place, next, definitions, values }) => place === definitions.length && next === values.length)) {
    return records;
  }
  throw new Error(`a column does not have ${rows} records`);
}

/** Older writers have no level between a list's repeated field and its item. The format's rules say how to tell. */
export function isItemItself({ children, element: { name } }: SchemaTree, listName: string): boolean {
  return children.length !== 1 || children[0].element.repetition_type === "REPEATED" || name === "array" ||
    name === `${listName}_tuple`;
}
