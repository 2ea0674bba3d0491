/** The type of what assemble.ts puts together, by the same rules. */

import type { SchemaElement, SchemaTree } from "hyparquet/src/index.js";
import type { Member } from "../shared/logical.ts";
import type { Meaning } from "../shared/meanings.ts";
import { ANY_JSON, nested, nestedMember } from "../shared/nested.ts";
import { isItemItself } from "./assemble.ts";

export function meaningOfTree(tree: SchemaTree, meaningOf: (leaf: SchemaElement) => Meaning): Meaning {
  const field = (node: SchemaTree): Meaning =>
    node.element.repetition_type === "REPEATED" ? listOf(node) : content(node);
  const listOf = (item: SchemaTree): Meaning => nested("list", [nestedMember("", content(item), true)]);
  const member = (node: SchemaTree): Member | undefined =>
    nestedMember(node.element.name, field(node), node.element.repetition_type !== "OPTIONAL");

  function content({ children, element }: SchemaTree): Meaning {
    const [inner] = children, kind = element.logical_type?.type ?? element.converted_type;
    if (!inner) return meaningOf(element);
    if (kind === "VARIANT") return ANY_JSON;
    const isWrapper = children.length === 1 && inner.element.repetition_type === "REPEATED";
    if (!isWrapper || !(kind === "LIST" || kind?.startsWith("MAP"))) return nested("struct", children.map(member));
    if (kind !== "LIST" && inner.children.length === 2) return nested("map", inner.children.map(member));
    return isItemItself(inner, element.name) ? listOf(inner) : nested("list", inner.children.map(member));
  }
  return field(tree);
}
