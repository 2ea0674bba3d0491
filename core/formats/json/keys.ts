import { encodeText } from "../../base/cells.ts";
import { InputError } from "../../base/errors.ts";
import type { Limits } from "../../base/limits.ts";
import { type FieldType } from "../../values/types.ts";
import { distinctNames, type Schema } from "../../vector/schema.ts";

/** What a JSON value is, as one bit each, so that a column can gather those it has seen. */
export const Kind = {
  null: 1,
  string: 2,
  bool: 4,
  /** From 0 to the largest int64. */
  natural: 8,
  /** Down to the smallest int64. */
  negative: 16,
  /** Past int64, but within uint64. */
  unsigned: 32,
  decimal: 64,
  emptyObject: 128,
  /** An array, or an object that is kept whole. */
  compound: 256,
} as const;

const NUMBER_KINDS = Kind.natural | Kind.negative | Kind.unsigned | Kind.decimal;

/** The kinds that a writer gets right from a column's type alone. */
export function kindsOfType(type: FieldType): number {
  return Kind.null | (type === "string" ? Kind.string : type === "bool" ? Kind.bool : NUMBER_KINDS);
}

/** A key at one place in the records, such as `x` inside `pos`. */
export class Key {
  readonly name: string;
  /** The usual spelling in JSON, with its quotes. */
  readonly spelling: Uint8Array;
  members?: Map<string, Key>;
  /** The keys that came first inside this one, and next after it, when it was last seen. Records mostly repeat them. */
  first?: Key = undefined;
  next?: Key = undefined;
  /** The key that stands for a second use of this one in the same object. */
  repeat?: Key = undefined;
  /** The number of the object that it was last seen in. */
  seenIn = -1;
  kinds = 0;
  column = -1;
  /** Whether an object here is one cell. */
  isWhole = false;

  constructor(readonly text: string, readonly parent?: Key) {
    this.name = parent?.parent ? `${parent.name}.${text}` : text;
    this.spelling = encodeText(JSON.stringify(text));
  }

  get path(): string[] {
    return this.parent ? [...this.parent.path, this.text] : [];
  }
}

/** The keys of an input, and the column of each. */
export class Keys {
  readonly root: Key = new Key("");
  /** The keys that have held a value other than an object with members, in the order that they first did. */
  readonly leaves: Key[] = [];
  /** Counts objects, across passes over the input. */
  objects = 0;
  /** Whether every key that has a column is known. */
  settled = false;
  #nameLengths = 0;
  readonly #columnsByName = new Map<string, number>();
  readonly #parentNames = new Set<string>();

  /** With `picked`, only the keys of those names are read. */
  constructor(
    private readonly limits: Limits,
    readonly picked?: readonly string[],
    private readonly wholeKeys?: readonly string[],
  ) {
    this.settled = picked !== undefined;
    picked?.forEach((name, column) => {
      this.#columnsByName.set(name, column);
      for (const { index } of name.matchAll(/\./g)) this.#parentNames.add(name.slice(0, index));
    });
  }

  /** Undefined for a key that is not picked. */
  member(parent: Key, text: string): Key | undefined {
    let key = parent.members?.get(text);
    if (key) return key;
    key = new Key(text, parent);
    key.column = this.#columnsByName.get(key.name) ?? -1;
    key.isWhole = this.wholeKeys?.includes(key.name) ?? false;
    if (this.picked && key.column < 0 && !this.#parentNames.has(key.name)) return undefined;
    this.#count(key);
    (parent.members ??= new Map()).set(text, key);
    return key;
  }

  /** The key for an item of a record that is an array. */
  item(index: number): Key | undefined {
    return this.member(this.root, this.picked?.[index] ?? String(index + 1));
  }

  /** The key to use for `key` when the object has had it already. */
  repeatOf(key: Key, object: number): Key {
    // `next` of a repeat is free to hold the latest one, so that many repeats take linear time.
    const latest = key.repeat?.seenIn === object ? key.repeat.next! : key;
    if (!latest.repeat) this.#count(latest.repeat = new Key(key.text, key.parent));
    key.repeat!.next = latest.repeat;
    return latest.repeat;
  }

  addLeaf(key: Key): void {
    if (this.leaves.push(key) <= this.limits.maxColumns) return;
    throw new LimitError(`The records have more than ${this.limits.maxColumns} different keys`, {
      hint: "Name the keys to read with --fields, or raise the limit with --max-columns",
    });
  }

  /** Forgets the leaves after the first `count`, which came from a record that could not be read. */
  keepLeaves(count: number): void {
    while (this.leaves.length > count) this.leaves.pop()!.kinds = 0;
  }

  /** Gives each key its column. Unless `sawAll`, a column of integers leaves room for fractions. */
  settle(sawAll: boolean): Schema {
    this.settled = true;
    const parents = new Set<Key | undefined>();
    for (const leaf of this.leaves) {
      for (let key = leaf.parent; key && !parents.has(key); key = key.parent) parents.add(key);
    }
    const columns = this.leaves.filter((key) => !parents.has(key) || key.kinds & ~(Kind.null | Kind.emptyObject));
    const names = distinctNames(columns.map((key) => key.name));
    return columns.map((key, column) => {
      key.column = column;
      const field = { name: names[column], type: typeOf(key.kinds & ~Kind.null, sawAll) };
      return key.parent === this.root ? field : { ...field, path: key.path };
    });
  }

  #count(key: Key): void {
    // Every name repeats its parents', so a small input could make a huge header.
    this.#nameLengths += key.name.length;
    if (this.#nameLengths <= this.limits.maxRecordBytes) return;
    throw new LimitError(`The names of the columns come to more than ${this.limits.maxRecordBytes} bytes`, {
      hint: "Name the keys to read with --fields, or raise the limit with --max-record-bytes",
    });
  }
}

/** Input past a limit, which skipping a record does not get around. */
export class LimitError extends InputError {}

function typeOf(kinds: number, sawAll: boolean): FieldType {
  if (kinds === Kind.bool) return "bool";
  if (kinds === 0 || kinds & ~NUMBER_KINDS) return "string";
  if (!sawAll || kinds & Kind.decimal) return "float64";
  return kinds & Kind.unsigned ? kinds & Kind.negative ? "float64" : "uint64" : "int64";
}
