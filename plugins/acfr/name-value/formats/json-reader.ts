import { createJsonParser } from "tk";
import { NULL, Tree } from "../tree.ts";
import type { Document, Reader } from "./format.ts";

export async function load(): Promise<{ read: Reader }> {
  const parse = await createJsonParser();

  function read(document: Document): Tree {
    const tree = parse<Tree>(document.text, {
      scalar: (text, isString) => new Tree(text === "null" && !isString ? NULL : { text, isString }),
      container(isObject, depth, offset): Tree {
        document.checkDepth(depth, offset);
        return isObject ? Tree.map() : Tree.list();
      },
      add(parent, name, child, offset): void {
        if (name === undefined) parent.add(0, child);
        else document.addMember(parent, name, child, offset, "warn");
      },
      error(message, offset): Error {
        const hasMore = message.startsWith("Expected the end") && !document.settings.linewise;
        return document.error(message, offset, hasMore ? "For a document on each line, use --linewise" : undefined);
      },
    });
    if (tree.scalar) throw document.error("Expected a JSON object or array", document.text.search(/\S/));
    return tree;
  }
  return { read };
}
