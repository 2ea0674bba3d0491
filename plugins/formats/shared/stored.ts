/** Turns a column that has a logical type into the arrays that a writer stores. */

import { Batch, type Cells, InputError, quoted, type TypedData, type Value } from "tk";
import { Bare, Entries, type Json, parseExactly } from "./exact-json.ts";
import { storedLeaf, storedNanos } from "./leaves.ts";
import { isNested, type Logical, type Member, storedType } from "./logical.ts";

/** A column in memory of its own. Cells lie back to back from the start of their bytes. */
export type OwnedColumn = Cells | TypedData;

/** A nested column. A structure's members have a place for each of its own, which is null where it is null. */
export interface Branch {
  readonly nulls: Uint8Array;
  /** Where the items of each list or map start in `members`, and where the last end. */
  readonly offsets?: Int32Array;
  readonly members: readonly Stored[];
}

export type Stored = OwnedColumn | Branch;

const BEYOND_MICROS = /[.,]\d{6}(\d+)/;

export function lengthOf(part: Stored): number {
  return "members" in part ? part.nulls.length : "values" in part ? part.values.length : part.starts.length;
}

export function byteLengthOf(part: Stored): number {
  if ("values" in part) return part.values.byteLength;
  const content = "members" in part
    ? part.members.reduce((sum, member) => sum + byteLengthOf(member), 0)
    : part.bytes.length;
  return content + 4 * lengthOf(part);
}

/** A cell that does not fit the field's logical type is a located error. An empty one is null. */
export function storedColumn(batch: Batch, column: number, field: Member): Stored {
  const refuse = (row: number): never => {
    throw batch.error(
      `${quoted(batch.strings(column)[row])} does not fit this column, which was read as ${describe(field.logical!)}`,
      row,
      column,
      "Compute the column anew with `map`, and it is stored by its new type",
    );
  };
  const times = field.type === "time" ? timesOf(batch, column) : undefined;
  if (times) {
    const digits = "digits" in field.logical! ? field.logical.digits : undefined;
    if (digits === 6) return times;
    const texts = digits === 9 && batch.parts.columns[column].storage.cells ? batch.strings(column) : undefined;
    return leafColumn(
      field,
      Array.from(times.values as BigInt64Array, (micros, row) => {
        if (times.nulls?.[row]) return null;
        const finer = texts && BEYOND_MICROS.exec(texts[row])?.[1].replace(/0+$/, "").padEnd(3, "0");
        if (finer && finer.length > 3) refuse(row);
        return storedNanos(micros * 1000n + BigInt(finer ?? 0), field) ?? refuse(row);
      }),
    );
  }
  const { nulls } = batch.borrowedCells(column);
  const texts = batch.strings(column).map((text, row) => text === "" || nulls?.[row] ? null : text);
  if (!isNested(field.logical)) {
    return leafColumn(field, texts.map((text, row) => text === null ? null : storedLeaf(text, field) ?? refuse(row)));
  }
  const builder = builderOf(field);
  texts.forEach((text, row) => {
    const value = text === null ? null : parseExactly(text);
    if (value === undefined || !builder.add(value)) refuse(row);
  });
  return builder.finish();
}

/** Undefined if tk cannot read some cell as a time, as it cannot a date after the year 9999. */
function timesOf(batch: Batch, column: number): TypedData | undefined {
  try {
    return batch.typed(column);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function describe(logical: Logical): string {
  if (logical.kind === "decimal") return `a decimal of ${logical.precision} digits, ${logical.scale} after the point`;
  const noun = { clock: "time of day", struct: "structure", uuid: "UUID" }[logical.kind as string] ?? logical.kind;
  return `a ${noun}${"digits" in logical ? ` in ${["", "milli", "micro", "nano"][logical.digits / 3]}seconds` : ""}`;
}

function leafColumn(field: Member, values: readonly Value[]): OwnedColumn {
  return Batch.of([{ name: field.name, type: storedType(field) }], [values]).data(0);
}

interface Builder {
  /** Says whether the value fits. Undefined is the place of a member whose structure is null. */
  add(value: Json | undefined): boolean;
  finish(): Stored;
}

function builderOf(field: Member): Builder {
  const { logical, required } = field;
  if (!isNested(logical)) return leafBuilder(field);
  const builders = logical.members.map(builderOf), nulls: number[] = [], offsets = [0];
  const names = new Set(logical.members.map(({ name }) => name)), isStruct = logical.kind === "struct";
  let count = 0;

  const addList = (value: Json): boolean =>
    Array.isArray(value) && value.every((item) => (count++, builders[0].add(item)));

  const addStruct = (value: Json): boolean => {
    if (!(value instanceof Entries)) return false;
    const given = new Map(value.pairs);
    return given.size === value.pairs.length && value.pairs.every(([name]) => names.has(name)) &&
      logical.members.every(({ name }, at) => builders[at].add(given.get(name) ?? null));
  };

  const addMap = (value: Json): boolean => {
    const pairs = value instanceof Entries
      ? value.pairs.map(([key, item]) => [keyOf(key, logical.members[0]), item])
      : value;
    return Array.isArray(pairs) && pairs.every((pair) => {
      count++;
      return Array.isArray(pair) && pair.length === 2 && pair[0] !== null && builders[0].add(pair[0]) &&
        builders[1].add(pair[1]);
    });
  };

  const addContent = { list: addList, struct: addStruct, map: addMap }[logical.kind];
  return {
    add(value): boolean {
      const isNull = value === null || value === undefined;
      if (isNull && isStruct) builders.forEach((builder) => builder.add(undefined));
      const fits = isNull ? value === undefined || !required : addContent(value);
      nulls.push(Number(isNull));
      offsets.push(count);
      return fits;
    },
    finish: () => ({
      nulls: Uint8Array.from(nulls),
      offsets: isStruct ? undefined : Int32Array.from(offsets),
      members: builders.map((builder) => builder.finish()),
    }),
  };
}

function leafBuilder(field: Member): Builder {
  const values: Value[] = [], isQuoted = isText(field);
  return {
    add(value): boolean {
      if (value === null || value === undefined) return (values.push(null), value === undefined || !field.required);
      // JSON has no nan or inf, so those are strings among numbers.
      const mayBeString = isQuoted || value === "nan" || value === "inf" || value === "-inf";
      const text = value instanceof Bare && !isQuoted ? value.text : mayBeString ? value : undefined;
      const stored = typeof text === "string" ? storedLeaf(text, field) : undefined;
      return stored !== undefined && values.push(stored) > 0;
    },
    finish: () => leafColumn(field, values),
  };
}

/** Whether JSON has a member's values as strings. */
function isText({ type, logical }: Member): boolean {
  return !isNested(logical) && (type === "string" || type === "bytes" || type === "time");
}

/** The key of an object is a string, whatever the map's keys are. */
function keyOf(text: string, member: Member): Json {
  return isText(member) ? text : parseExactly(text) ?? text;
}
