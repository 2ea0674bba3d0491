import { encodeText } from "../../base/cells.ts";
import { InputError, quoted } from "../../base/errors.ts";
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
  /** Whether an object here is one cell, as the options ask. */
  isWhole = false;

  /** `spelling` is the key in JSON, with its quotes. */
  constructor(readonly text: string, readonly parent?: Key, readonly spelling = encodeText(JSON.stringify(text))) {
    this.name = parent?.parent ? `${parent.name}.${text}` : text;
  }

  get path(): string[] {
    return this.parent ? [...this.parent.path, this.text] : [];
  }
}

/**
 * What the columns rest on. `all`: a pass over the whole input. `first`: its start, and later values may be of other
 * kinds. `guess`: its start, and a later record that would have given other columns ends the reading.
 */
export type Evidence = "all" | "first" | "guess";

/** Settled keys as plain data. A key comes after its parent and after the key that it repeats. */
export interface KeysData {
  readonly evidence?: Evidence;
  readonly keys: readonly (Pick<Key, "text" | "spelling" | "kinds" | "column"> & { readonly parent: number })[];
}

const ANY_KIND = -1, NO_MEMBERS = Kind.null | Kind.emptyObject;
/** So many keys that are not picked are remembered, so that the kernel can pass over them. */
const MOST_SKIPPED = 4096;

/** The keys of an input, and the column of each. */
export class Keys {
  readonly root: Key = new Key("");
  /** The keys that have held a value other than an object with members, in the order that they first did. */
  readonly leaves: Key[] = [];
  /** Counts objects, across passes over the input. */
  objects = 0;
  /** Each key when it is made, and again whenever it changes. */
  readonly changes: Key[] = [];
  /** Set once the columns are fixed. */
  evidence?: Evidence;
  #itemNames: readonly string[] = [];
  #nameLengths = 0;
  #skippedCount = 0;
  readonly #columnsByName = new Map<string, number>();
  readonly #parentNames = new Set<string>();

  /** With `picked`, only the keys of those names are read. */
  constructor(
    private readonly limits: Limits,
    readonly picked?: readonly string[],
    private readonly wholeKeys?: readonly string[],
  ) {
    if (picked) this.evidence = "first";
    picked?.forEach((name, column) => {
      this.#columnsByName.set(name, column);
      for (const { index } of name.matchAll(/\./g)) this.#parentNames.add(name.slice(0, index));
    });
  }

  /** May be undefined for a key that is not picked. */
  member(parent: Key, text: string, spelling?: Uint8Array): Key | undefined {
    let key = parent.members?.get(text);
    if (key) return key;
    key = new Key(text, parent, spelling?.slice());
    key.column = this.#columnsByName.get(key.name) ?? -1;
    const endsPick = this.picked !== undefined && !this.#parentNames.has(key.name);
    key.isWhole = endsPick || (this.wholeKeys?.includes(key.name) ?? false);
    if (!endsPick || key.column >= 0) this.#count(key);
    else if (this.#skippedCount++ >= MOST_SKIPPED || text.length > MOST_SKIPPED) return undefined;
    (parent.members ??= new Map()).set(text, key);
    this.changes.push(key);
    return key;
  }

  /** Whether an object at `key` is one cell. It is, too, where a column was made before any object came. */
  isWhole(key: Key): boolean {
    return key.isWhole || (key.column >= 0 && key.members === undefined && !this.picked && this.evidence !== "guess");
  }

  /** False where an object is wanted both whole and by its members. */
  isReadOnce(key: Key): boolean {
    return !this.picked || key.column < 0 || key.isWhole;
  }

  /** The kinds of value at `key` that tell nothing new. */
  knownKinds(key: Key): number {
    if (this.evidence === undefined) return key.kinds;
    if (key.column >= 0) return this.evidence === "guess" ? key.kinds | Kind.null : ANY_KIND;
    return this.picked ? ANY_KIND : key.members ? NO_MEMBERS : 0;
  }

  /** Takes in a value that is not of the `knownKinds`. */
  learn(key: Key, kind: number): void {
    if (this.evidence === undefined) {
      if (key.kinds === 0) this.#addLeaf(key);
    } else if (this.evidence !== "guess") {
      throw new InputError(`The key ${quoted(key.name)} is new, and the columns are already fixed`, {
        hint: "A pipe is read once: give the name of a file instead, or list the keys to read with --fields",
      });
    } else if (key.column < 0 || typeOf(key.kinds, true) !== typeOf(key.kinds | kind, true)) {
      throw new Error("The columns were guessed wrongly");
    }
    key.kinds |= kind;
    this.changes.push(key);
  }

  data(): KeysData {
    const places = new Map([this.root, ...new Set(this.changes)].map((key, place) => [key, place]));
    const keys = [...places.keys()].slice(1).map(({ text, spelling, kinds, column, parent }) => (
      { text, spelling, kinds, column, parent: places.get(parent!)! }
    ));
    return { evidence: this.evidence, keys };
  }

  /** Becomes what gave `data`. */
  restore({ evidence, keys }: KeysData): this {
    const made = [this.root], object = this.objects++;
    for (const { text, spelling, kinds, column, parent } of keys) {
      const first = this.member(made[parent], text, spelling)!;
      const key = first.seenIn === object ? this.repeatOf(first, object) : first;
      made.push(Object.assign(key, { kinds, column, seenIn: object }));
    }
    this.evidence = evidence;
    return this;
  }

  /** The key for an item of a record that is an array. */
  item(index: number): Key | undefined {
    return this.member(this.root, this.picked?.[index] ?? this.#itemNames[index] ?? String(index + 1));
  }

  /** Takes the names in a header row. Each makes a column, even if no record is that long. */
  nameItems(names: readonly string[]): void {
    if (this.picked) return;
    this.#itemNames = distinctNames(names);
    for (const index of names.keys()) {
      const key = this.item(index)!;
      if (!(Kind.null & this.knownKinds(key))) this.learn(key, Kind.null);
    }
  }

  /** The key to use for `key` when the object has had it already. */
  repeatOf(key: Key, object: number): Key {
    // `next` of a repeat is free to hold the latest one, so that many repeats take linear time.
    const latest = key.repeat?.seenIn === object ? key.repeat.next! : key;
    if (!latest.repeat) {
      this.#count(latest.repeat = new Key(key.text, key.parent, key.spelling));
      this.changes.push(latest.repeat);
    }
    key.repeat!.next = latest.repeat;
    return latest.repeat;
  }

  #addLeaf(key: Key): void {
    if (this.leaves.push(key) <= this.limits.maxColumns) return;
    throw new LimitError(`The records have more than ${this.limits.maxColumns} different keys`, {
      hint: "Name the keys to read with --fields, or raise the limit with --max-columns",
    });
  }

  /** Forgets the leaves after the first `count`, which came from a record that could not be read. */
  keepLeaves(count: number): void {
    for (const key of this.leaves.splice(count)) {
      key.kinds = 0;
      this.changes.push(key);
    }
  }

  /** Gives each key its column. If only the first records count, a column of integers leaves room for fractions. */
  settle(evidence: Evidence): Schema {
    this.evidence = evidence;
    const parents = new Set<Key | undefined>();
    for (const leaf of this.leaves) {
      for (let key = leaf.parent; key && !parents.has(key); key = key.parent) parents.add(key);
    }
    const columns = this.leaves.filter((key) => !parents.has(key) || key.kinds & ~NO_MEMBERS);
    const names = distinctNames(columns.map((key) => key.name));
    return columns.map((key, column) => {
      key.column = column;
      const field = { name: names[column], type: typeOf(key.kinds, evidence !== "first") };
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
  kinds &= ~Kind.null;
  if (kinds === Kind.bool) return "bool";
  if (kinds === 0 || kinds & ~NUMBER_KINDS) return "string";
  if (!sawAll || kinds & Kind.decimal) return "float64";
  return kinds & Kind.unsigned ? kinds & Kind.negative ? "float64" : "uint64" : "int64";
}
