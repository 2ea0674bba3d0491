import type { ARRAY_TYPES, FieldType, FixedType } from "../values/types.ts";
import type { Batch } from "../vector/batch.ts";
import type { ColumnData } from "../vector/storage.ts";
import type { RecordStream } from "./record-stream.ts";

/** Fields by name. A type that ends in `?` lets an empty cell reach the command. */
export type FieldSpecs = Readonly<Record<string, FieldType | `${FieldType}?`>>;
export type NewFields = Readonly<Record<string, FieldType>>;

type Bare<Spec> = Spec extends `${infer Type}?` ? Type : Spec;

type ValueOf<Type> = Type extends "string" ? string
  : Type extends "bytes" ? Uint8Array
  : Type extends "bool" ? boolean
  : Type extends "int64" | "uint64" | "time" ? bigint
  : number;

export type RowOf<Fields> = {
  [Name in keyof Fields]: ValueOf<Bare<Fields[Name]>> | (Fields[Name] extends `${string}?` ? null : never);
};

type ColumnOf<Type> = Type extends FixedType ? (typeof ARRAY_TYPES)[Type]["prototype"] : readonly ValueOf<Type>[];

export type ColumnsOf<Fields> = { [Name in keyof Fields]: ColumnOf<Bare<Fields[Name]>> };

export type NewValue<Type> = ValueOf<Type> | (Type extends "int64" | "uint64" ? number : never) | null;
type NewRow<Added> = { [Name in keyof Added]: NewValue<Added[Name]> };
export type NewColumn<Type> = ColumnOf<Type> | readonly NewValue<Type>[];
type NewColumns<Added> = {
  [Name in keyof Added]:
    | NewColumn<Added[Name]>
    | Extract<ColumnData, { nulls?: unknown }>;
};

/**
 * Two ways to compute fields from those that a command declares. Each of `added` replaces the column of its name or is
 * appended, and other cells are written as they were read. Where a declared field without `?` is empty, so are they.
 */
export interface FieldViews<Fields> {
  /**
   * A record at a time, in order. `null` drops the record. An InputError is given the record's place. An async `compute`
   * is at work on up to `concurrency` records at once, by default one.
   */
  mapRows<const Added extends NewFields>(
    added: Added,
    compute: (row: RowOf<Fields>) => NoInfer<NewRow<Added> | null | Promise<NewRow<Added> | null>>,
    options?: { readonly concurrency?: number },
  ): RecordStream;
  /** A batch at a time, as typed arrays, which must not be changed. `batch.nulls(name)` tells which cells are empty. */
  mapColumns<const Added extends NewFields>(
    added: Added,
    compute: (columns: ColumnsOf<Fields>, batch: Batch) => NoInfer<NewColumns<Added>>,
  ): RecordStream;
}
