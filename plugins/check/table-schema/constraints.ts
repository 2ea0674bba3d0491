import { printable, quoted, suggest } from "tk";
import { compareNumerics, counted, type Numeric } from "tk/internal";
import { asCellText, type Descriptor, isObject } from "../descriptor.ts";
import { defaultType, type TypeName } from "../types/mod.ts";
import { listed } from "../types/text.ts";
import type { CellType, Logical } from "../types/type.ts";
import { compileJsonSchema } from "./json-schema.ts";
import { compilePattern } from "./pattern.ts";

export interface Constraint {
  /** What was expected, if the value breaks it. */
  broken(value: Logical): string | undefined;
  /** Set if a rank that rounds to a float in this range is sure to meet it. At either end, only a short decimal is. */
  readonly ranks?: readonly [number, number];
  /** Set if all it asks is a length in this range. */
  readonly lengths?: readonly [number, number];
}

/** The type of the field that a constraint is on. */
export interface Typed {
  readonly typeName: TypeName;
  readonly type: CellType;
}

type Maker = (setting: Descriptor, field: Typed) => Constraint | Promise<Constraint>;

const ORDERED: TypeName[] = ["integer", "number", "date", "time", "datetime", "duration", "year", "yearmonth"];
// In version 1 a field with no type is a string, so `any` takes the constraints of one.
const SIZED: TypeName[] = ["string", "any", "array", "object", "list", "geojson"];

const CONSTRAINTS: Record<string, [make: Maker, types?: TypeName[]]> = {
  minLength: [length("least"), SIZED],
  maxLength: [length("most"), SIZED],
  minimum: [bound("at least", (order) => order >= 0), ORDERED],
  maximum: [bound("at most", (order) => order <= 0), ORDERED],
  exclusiveMinimum: [bound("more than", (order) => order > 0), ORDERED],
  exclusiveMaximum: [bound("less than", (order) => order < 0), ORDERED],
  pattern: [pattern, ["string", "any"]],
  jsonSchema: [jsonSchema, ["array", "object"]],
  enum: [(setting, field) => oneOf(setting.items(), field)],
};

export const CONSTRAINT_NAMES = ["required", "unique", ...Object.keys(CONSTRAINTS)];

/** A field's categories and its constraints on values, which are all but `required` and `unique`. */
export async function readConstraints(descriptor: Descriptor, field: Typed): Promise<Constraint[]> {
  const constraints: Constraint[] = [], settings = descriptor.find("constraints");
  for (const name of Object.keys(settings?.object() ?? {})) {
    const setting = settings!.get(name);
    if (!CONSTRAINT_NAMES.includes(name)) {
      throw setting.error(`The constraint ${quoted(name)} is not supported`, suggest(name, CONSTRAINT_NAMES));
    }
    if (!(name in CONSTRAINTS) || !setting.given) continue;
    const [make, types] = CONSTRAINTS[name];
    if (types && !types.includes(field.typeName)) {
      throw setting.error(`A field of type ${field.typeName} cannot have this`, `It is for ${types.join(", ")}`);
    }
    constraints.push(await make(setting, field));
  }
  const categories = descriptor.find("categories");
  if (!categories) return constraints;
  if (!["string", "any", "integer"].includes(field.typeName)) {
    throw categories.error("Only a string or an integer field can have categories");
  }
  const allowed = await oneOf(labelledValues(categories), field), choices = settings?.find("enum")?.items();
  for (const choice of choices ?? []) {
    if (allowed.broken(await valueOf(choice, field))) throw choice.error("This is not one of the field's categories");
  }
  return choices ? constraints : [...constraints, allowed];
}

/** The values of a list whose items are bare, or objects with a `value` and a `label`. */
export function labelledValues(list: Descriptor): Descriptor[] {
  return list.items().map((item) => isObject(item.value) ? item.get("value") : item);
}

/** A string is spelled as the field's cells are, or in the default format. Any other JSON stands for itself. */
async function valueOf(setting: Descriptor, { type, typeName }: Typed): Promise<Logical> {
  const text = asCellText(setting.value), plain = await defaultType(typeName);
  const [first, second] = typeof setting.value === "string" ? [type, plain] : [plain, type];
  const value = setting.given ? first.read(text) ?? second.read(text) : undefined;
  if (!value) throw setting.error(`Expected ${type.expected}, found ${quoted(text)}`);
  return value;
}

function codePoints(text: string): number {
  let count = 0;
  for (let at = 0; at < text.length; at++) if ((text.charCodeAt(at) & 0xfc00) !== 0xdc00) count++;
  return count;
}

function length(side: "least" | "most"): Maker {
  return (setting, { typeName }) => {
    const limit = setting.count(), [least, most] = side === "least" ? [limit, Infinity] : [0, limit];
    const unit = typeName === "string" || typeName === "any" ? "character" : "item";
    const expected = `at ${side} ${counted(limit, unit)}`;
    return {
      lengths: [least, most],
      broken(value): string | undefined {
        const size = value.size ?? codePoints(value.key);
        return size < least || size > most ? expected : undefined;
      },
    };
  };
}

/** Times and long integers need no detour through floats, which also end at 1e308. */
function compareRanks(a: Numeric, b: Numeric): number {
  return typeof a === "bigint" && typeof b === "bigint" ? Number(a - b) : compareNumerics(a, b);
}

function bound(words: string, holds: (order: number) => boolean): Maker {
  return async (setting, field) => {
    const limit = (await valueOf(setting, field)).rank!, expected = `${words} ${printable(String(setting.value))}`;
    const edge = Number(limit);
    const isEdgeSure = holds(0) && Math.abs(edge) <= Number.MAX_SAFE_INTEGER && compareNumerics(edge, limit) === 0;
    const margin = isEdgeSure ? 0 : Math.abs(edge) * Number.EPSILON + Number.MIN_VALUE;
    return {
      ranks: holds(1) ? [edge + margin, Infinity] : [-Infinity, edge - margin],
      broken: ({ rank }) => holds(compareRanks(rank!, limit)) ? undefined : expected,
    };
  };
}

async function oneOf(choices: Descriptor[], field: Typed): Promise<Constraint> {
  const keys = new Set<string>();
  for (const choice of choices) keys.add((await valueOf(choice, field)).key);
  const expected = `one of ${listed(choices.map(({ value }) => asCellText(value)))}`;
  return { broken: ({ key }) => keys.has(key) ? undefined : expected };
}

async function pattern(setting: Descriptor): Promise<Constraint> {
  const matches = await compilePattern(setting), expected = `text that matches ${quoted(setting.string())}`;
  return { broken: ({ key }) => matches(key) ? undefined : expected };
}

async function jsonSchema(setting: Descriptor): Promise<Constraint> {
  const faultOf = await compileJsonSchema(setting);
  return {
    broken({ json }): string | undefined {
      const fault = faultOf(json);
      return fault && `a value that fits its jsonSchema (${fault})`;
    },
  };
}
