import type { Step, Tree } from "../tree.ts";
import { cannotWrite, type Settings, XML_ATTRIBUTES, XML_TEXT } from "./format.ts";

// The productions NameStartChar, Name and Char of XML 1.0.
const NAME_START = ":A-Z_a-z\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u200c-\\u200d" +
  "\\u2070-\\u218f\\u2c00-\\u2fef\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufffd\\u{10000}-\\u{effff}";
const NAME = new RegExp(`^[${NAME_START}][${NAME_START}.\\d\\xb7\\u0300-\\u036f\\u203f\\u2040\\-]*$`, "u");
const NOT_A_CHARACTER = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
const ENTITIES: Readonly<Record<string, string>> = { "<": "lt", ">": "gt", "&": "amp", '"': "quot", "'": "apos" };

export function write(tree: Tree, settings: Settings): string[] {
  return new XmlWriter(settings).write(tree);
}

class XmlWriter {
  readonly #pieces = ['<?xml version="1.0" encoding="utf-8"?>\n'];
  readonly #path: Step[] = [];
  readonly #indent: string;
  readonly #newLine: string;

  constructor(private readonly settings: Settings) {
    this.#indent = " ".repeat(settings.indent ?? 0);
    this.#newLine = settings.indent ? "\n" : "";
  }

  write(tree: Tree): string[] {
    this.#refuseItems(tree);
    for (const member of sorted(tree.members)) this.#member(member, "");
    return this.#pieces;
  }

  #member(member: Tree, margin: string): void {
    const name = this.#enter(member), { items = [] } = member;
    if (items.length === 0) this.#element(name, member, margin);
    else if (member.text !== "" || member.members?.length) throw this.#refuse("it is an array and more besides");
    items.forEach((item, index) => {
      this.#path.push(index);
      this.#element(name, item, margin);
      this.#path.pop();
    });
    this.#path.pop();
  }

  #element(name: string, node: Tree, margin: string): void {
    this.#refuseItems(node);
    const newLine = this.#newLine, inner = margin + this.#indent, children: Tree[] = [];
    let tag = name, text = node.text;
    for (const member of sorted(node.members)) {
      if (member.name === XML_ATTRIBUTES) tag += this.#attributes(member);
      else if (member.name === XML_TEXT && !member.hasChildren) text += member.text;
      else children.push(member);
    }
    text = this.#escaped(text, this.settings.linewise ? /[<>&"'\r\n]/g : /[<>&"'\r]/g);
    if (children.length === 0) {
      return void this.#pieces.push(`${margin}<${tag}${text === "" ? "/" : `>${text}</${name}`}>${newLine}`);
    }
    this.#pieces.push(`${margin}<${tag}>${newLine}${text === "" ? "" : inner + text + newLine}`);
    for (const child of children) this.#member(child, inner);
    this.#pieces.push(`${margin}</${name}>${newLine}`);
  }

  #attributes(holder: Tree): string {
    this.#path.push(XML_ATTRIBUTES);
    if (holder.items?.length || holder.text !== "") throw this.#refuse("an attribute needs a name");
    const spelled = sorted(holder.members).map((attribute) => {
      const name = this.#enter(attribute), value = this.#escaped(attribute.text, /[<>&"'\r\n\t]/g);
      if (attribute.hasChildren || holder.child(name) !== attribute) throw this.#refuse("an attribute has one value");
      this.#path.pop();
      return ` ${name}="${value}"`;
    });
    this.#path.pop();
    return spelled.join("");
  }

  #enter({ name }: Tree): string {
    this.#path.push(name);
    if (!NAME.test(name)) throw this.#refuse("XML does not allow this name");
    return name;
  }

  #escaped(text: string, special: RegExp): string {
    if (NOT_A_CHARACTER.test(text)) throw this.#refuse("XML does not allow a control character");
    if (/^ +$/.test(text)) return `&#32;${text.slice(1)}`;
    return text.replace(special, (character) => `&${ENTITIES[character] ?? `#${character.charCodeAt(0)}`};`);
  }

  #refuseItems(node: Tree): void {
    if (node.items?.length) throw this.#refuse("it is an array with no name for its elements");
  }

  #refuse(reason: string): Error {
    return cannotWrite("XML", this.#path, reason);
  }
}

function sorted(members: readonly Tree[] = []): Tree[] {
  return members.toSorted((a, b) => a.name < b.name ? -1 : Number(a.name > b.name));
}
