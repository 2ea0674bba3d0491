import { type ByteSource, printable, quoted, suggest, UsageError } from "tk";
import { readAll } from "tk/internal";
import { readNumber } from "./types/numbers.ts";

export const MOST_DESCRIPTOR_BYTES = 64 << 20;

/** A number that a float would round, as it was written. */
class LongNumber {
  constructor(private readonly text: string) {}

  toString(): string {
    return this.text;
  }
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof LongNumber);
}

/** A part of a schema or a package. Its errors name the file and the path to the property. */
export class Descriptor {
  constructor(readonly value: unknown, readonly source: string, private readonly path = "") {}

  get given(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  error(message: string, hint?: string): UsageError {
    const text = this.path ? `${printable(this.path)}: ${message}` : message;
    return new UsageError(text, { at: { source: this.source }, hint });
  }

  /** The same mistake, as one in this property. */
  locate({ message, details }: UsageError): UsageError {
    return new UsageError(this.error(message).message, { ...details, at: { source: this.source } });
  }

  get(key: string): Descriptor {
    const object = this.object();
    const path = this.path ? `${this.path}.${key}` : key;
    return new Descriptor(Object.hasOwn(object, key) ? object[key] : undefined, this.source, path);
  }

  /** As `get`, but undefined where the property is absent or null. */
  find(key: string): Descriptor | undefined {
    const part = this.get(key);
    return part.given ? part : undefined;
  }

  object(): Record<string, unknown> {
    return this.#as("an object", isObject(this.value));
  }

  items(): Descriptor[] {
    return this.#as<unknown[]>("an array", Array.isArray(this.value))
      .map((item, index) => new Descriptor(item, this.source, `${this.path}[${index}]`));
  }

  /** The items of an array, or a lone string as the only one. */
  oneOrMany(): Descriptor[] {
    const items = typeof this.value === "string" ? [this] : this.items();
    if (items.length === 0) throw this.error("Expected at least one item");
    return items;
  }

  string(): string {
    return this.#as("a string", typeof this.value === "string");
  }

  strings(): string[] {
    return this.items().map((item) => item.string());
  }

  boolean(): boolean {
    return this.#as("true or false", typeof this.value === "boolean");
  }

  count(least = 0): number {
    return this.#as(`a whole number from ${least}`, Number.isSafeInteger(this.value) && this.value as number >= least);
  }

  share(): number {
    return this.#as(
      "a share from 0 to 1, such as 0.99",
      typeof this.value === "number" && this.value >= 0 && this.value <= 1,
    );
  }

  choice<Choice extends string>(what: string, choices: readonly Choice[]): Choice {
    const text = this.string();
    if (choices.includes(text as Choice)) return text as Choice;
    throw this.error(`The ${what} ${quoted(text)} is not supported`, suggest(text, choices));
  }

  #as<Type>(expected: string, holds: boolean): Type {
    if (holds) return this.value as Type;
    const { value } = this, kind = Array.isArray(value) ? "an array" : isObject(value) ? "an object" : String(value);
    const found = !this.given ? "nothing" : typeof value === "string" ? quoted(value) : kind;
    throw this.error(`Expected ${expected}, found ${found}`);
  }
}

/** Reads JSON or YAML. An integer that a float cannot hold is a bigint, and any other such number a `LongNumber`. */
export async function readDescriptor(source: ByteSource, what = "descriptor", isOnlyJson = false): Promise<Descriptor> {
  const bytes = await readAll(source, MOST_DESCRIPTOR_BYTES);
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    const isJson = isOnlyJson || /\.json$/i.test(source.name) ||
      (!/\.ya?ml$/i.test(source.name) && /^\s*[{[]/.test(text));
    return new Descriptor(isJson ? parseExactJson(text) : await parseYaml(text), source.name);
  } catch (error) {
    const reason = printable((error as Error).message.split("\n")[0].replace(/:$/, ""));
    throw new UsageError(`Cannot read the ${what}: ${reason}`, { at: { source: source.name } });
  }
}

function unrounded(value: number, written = String(value)): number | LongNumber {
  const key = written === String(value) ? undefined : readNumber(written)?.key;
  return key === undefined || key === readNumber(String(value))!.key ? value : new LongNumber(written);
}

function parseExactJson(text: string): unknown {
  return JSON.parse(text, (_key: string, value: unknown, { source = "" }: { source?: string } = {}) => {
    if (typeof value !== "number") return value;
    return !Number.isSafeInteger(value) && /^-?\d+$/.test(source) ? BigInt(source) : unrounded(value, source);
  });
}

async function parseYaml(text: string): Promise<unknown> {
  const { parseDocument, visit } = await import("yaml");
  const document = parseDocument(text, { intAsBigInt: true, merge: true, logLevel: "error" });
  if (document.errors.length > 0) throw document.errors[0];
  visit(document, {
    Scalar(role, node): void {
      const { value, source } = node;
      if (typeof value === "bigint" && Number.isSafeInteger(Number(value))) node.value = Number(value);
      else if (typeof value === "number" && role !== "key") node.value = unrounded(value, source);
    },
  });
  return document.toJS();
}

/** A value of a descriptor as the text of a cell. */
export function asCellText(value: unknown): string {
  if (typeof value !== "object" || value instanceof LongNumber) return String(value);
  return JSON.stringify(
    value,
    (_key, part) => typeof part === "bigint" || part instanceof LongNumber ? Number(part) : part,
  );
}
