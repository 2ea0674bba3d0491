import { SaxesParser } from "saxes";
import { stripped } from "../scalars.ts";
import { Tree } from "../tree.ts";
import { type Document, XML_ATTRIBUTES } from "./format.ts";

interface OpenElement {
  readonly tree: Tree;
  text: string;
  /** The latest children, which share a name. */
  run: Tree[];
  runOffset: number;
}

/** The parser knows XML's five entities and character references. It reads no DTD, so it fetches and expands nothing. */
export function read(document: Document): Tree {
  const parser = new SaxesParser({ position: false });
  const open: OpenElement[] = [{ tree: Tree.map(), text: "", run: [], runOffset: 0 }];
  const offset = (): number => Math.max(0, Math.min(parser.position, document.text.length) - 1);
  const addText = (text: string): void => void (open.at(-1)!.text += text);

  const endRun = (parent: OpenElement): void => {
    const { run, runOffset, tree } = parent;
    if (run.length === 0) return;
    document.addMember(tree, run[0].name, run.length === 1 ? run[0] : Tree.list(run), runOffset, "keep");
    parent.run = [];
  };

  parser.on("opentag", ({ name, attributes }) => {
    document.checkDepth(open.length, offset());
    const parent = open.at(-1)!, tree = new Tree();
    if (parent.run[0]?.name !== name) {
      endRun(parent);
      parent.runOffset = offset();
    }
    tree.name = name;
    parent.run.push(tree);
    for (const [key, text] of Object.entries(attributes)) {
      (tree.child(XML_ATTRIBUTES) ?? tree.add(XML_ATTRIBUTES, Tree.map())).add(key, new Tree({ text }));
    }
    open.push({ tree, text: "", run: [], runOffset: 0 });
  });
  parser.on("closetag", () => {
    const element = open.pop()!, text = stripped(element.text);
    endRun(element);
    if (text !== "" || !element.tree.hasChildren) element.tree.scalar = { text };
  });
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("error", ({ message }) => {
    // An empty tree is written with no root, and a wide one with several.
    if (/only one root|must contain a root/.test(message)) return;
    // Said of CDATA in any root but the first.
    if (open.length > 1 && message.includes("outside of root")) return;
    const hint = /entity/.test(message) ? "Entities from a DTD are never expanded; write & itself as &amp;" : undefined;
    throw document.error(`Malformed XML: ${message.replace(/\.$/, "")}`, offset(), hint);
  });
  // Space before the declaration is against the standard, but common in here-documents.
  parser.write(document.text.replace(/^\s+<\?xml\s[^>]*>/, (start) => start.replace(/[^\r\n]/g, " "))).close();
  endRun(open[0]);
  return open[0].tree;
}
