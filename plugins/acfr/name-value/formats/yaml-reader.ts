import { quoted } from "tk";
import { Composer, isAlias, isMap, isScalar, isSeq, Lexer, Parser } from "yaml";
import type { CST, ParsedNode, Scalar as YamlScalar } from "yaml";
import { jsonNumber } from "../scalars.ts";
import { NULL, type Scalar, Tree } from "../tree.ts";
import type { Document } from "./format.ts";

/** Aliases may add this many nodes, or as many as the document has characters if that is more. */
const ALIAS_NODES = 1_000_000;
const CHARACTERS_A_NODE = 64;

/** Several documents in one stream are an array. */
export function read(document: Document): Tree {
  // The library's own search for repeated keys takes quadratic time.
  const parsed = new Composer({ uniqueKeys: false, schema: "core" }).compose(tokensOf(document));
  const builder = new Builder(document), trees: Tree[] = [];
  for (const { errors: [error], contents } of parsed) {
    if (error?.code === "RESOURCE_EXHAUSTION") throw document.overflowError(error.pos[0]);
    if (error) throw document.error(`Malformed YAML: ${error.message}`, error.pos[0]);
    if (contents === null || (isScalar(contents) && contents.value === null)) continue;
    if (isScalar(contents)) throw document.error("Expected a YAML mapping or sequence, found text", contents.range[0]);
    trees.push(builder.build(contents, 1));
  }
  return trees.length > 1 ? Tree.list(trees) : trees[0] ?? Tree.map();
}

/** Depth is checked as the text is parsed, since each open level holds far more memory than its one character. */
function* tokensOf(document: Document): Generator<CST.Token> {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(document.text)) {
    yield* parser.next(lexeme);
    // Besides the collections, the stack holds the document and perhaps a scalar.
    document.checkDepth(parser.stack.length - 2, parser.stack.at(-2)?.offset ?? 0);
  }
  yield* parser.end();
}

class Builder {
  /** An anchor has no tree until its node has ended. */
  readonly #anchors = new Map<string, Tree | undefined>();
  #aliasNodesLeft: number;

  constructor(private readonly document: Document) {
    this.#aliasNodesLeft = Math.max(ALIAS_NODES, document.text.length);
  }

  build(node: ParsedNode | null, depth: number): Tree {
    if (node === null) return new Tree(NULL);
    const [offset] = node.range;
    if (isAlias(node)) {
      const anchored = this.#anchors.get(node.source);
      if (anchored) return this.#copy(anchored, depth, offset);
      throw this.document.error(`No anchor ${quoted(node.source)} ends before this alias`, offset);
    }
    if (node.anchor) this.#anchors.set(node.anchor, undefined);
    if (!isScalar(node)) this.document.checkDepth(depth, offset);
    const tree = isScalar(node) ? new Tree(scalarOf(node)) : isSeq(node) ? Tree.list() : Tree.map();
    if (isSeq(node)) { for (const item of node.items) tree.add(0, this.#item(item, depth + 1, offset)); }
    if (isMap(node)) this.#fill(tree, node.items, depth);
    if (node.anchor) this.#anchors.set(node.anchor, tree);
    return tree;
  }

  /** The items of `!!omap` and `!!pairs` are bare pairs. */
  #item(item: ParsedNode | Pair, depth: number, offset: number): Tree {
    if (!("key" in item)) return this.build(item, depth);
    this.document.checkDepth(depth, offset);
    const tree = Tree.map();
    this.#fill(tree, [item], depth);
    return tree;
  }

  #fill(tree: Tree, pairs: readonly Pair[], depth: number): void {
    const inherited = new Set<Tree>();
    for (const { key, value } of pairs) {
      const [offset] = key.range, name = this.build(key, depth + 1);
      if (!name.scalar) throw this.document.error("A key must be text, not a mapping or a sequence", offset);
      const isMerge = name.text === "<<" && !name.scalar.isString;
      const member = this.build(value, isMerge ? depth : depth + 1), earlier = tree.child(name.text);
      if (isMerge) {
        for (const { members } of member.items ?? [member]) {
          if (!members) throw this.document.error('"<<" merges only mappings', offset);
          for (const given of members) {
            if (!tree.child(given.name)) inherited.add(tree.add(given.name, shallowCopy(given)));
          }
        }
      } else if (earlier && inherited.delete(earlier)) earlier.become(member);
      else this.document.addMember(tree, name.text, member, offset, "fail");
    }
  }

  #copy(tree: Tree, depth: number, offset: number): Tree {
    this.#aliasNodesLeft -= 1 + (tree.name.length + tree.text.length) / CHARACTERS_A_NODE;
    if (this.#aliasNodesLeft < 0) throw this.document.error("Aliases make this document too large", offset);
    if (tree.scalar) return new Tree(tree.scalar);
    this.document.checkDepth(depth, offset);
    const copy = tree.items ? Tree.list() : Tree.map();
    tree.forEachChild((child, step) => copy.add(step, this.#copy(child, depth + 1, offset)));
    return copy;
  }
}

interface Pair {
  readonly key: ParsedNode;
  readonly value: ParsedNode | null;
}

function shallowCopy(tree: Tree): Tree {
  const copy = new Tree();
  copy.become(tree);
  return copy;
}

function scalarOf({ source: text, value, type, tag }: YamlScalar.Parsed): Scalar {
  if (value === null) return NULL;
  const bareIn = type === "PLAIN" && !tag && !text.includes("\n") ? "yaml" : undefined;
  if (typeof value === "boolean") return { text, json: String(value), bareIn };
  if (typeof value === "number") return { text, json: jsonNumber(text), bareIn };
  return bareIn ? { text, bareIn } : { text, isString: true };
}
