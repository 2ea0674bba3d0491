/** The part of a plan that threads share, once it is bound to columns: a scan, steps with no state, and a sink. */

import type { Limits } from "../base/limits.ts";
import type { TableLayout } from "../formats/csv/layout.ts";
import type { JsonLayout } from "../formats/json/split.ts";
import type { ReadOptions, WriteOptions } from "../io/options.ts";
import type { Fragment } from "../io/splittable.ts";
import type { Schema } from "../vector/schema.ts";

export type Scan =
  | { readonly format: "csv"; readonly layout: TableLayout; readonly options: ReadOptions }
  | { readonly format: "json"; readonly layout: JsonLayout; readonly options: ReadOptions }
  | { readonly format: "plugin"; readonly name: string; readonly options: ReadOptions }
  | { readonly format: "binary"; readonly options: ReadOptions };

export type RowStep =
  | { readonly kind: "project"; readonly schema: Schema; readonly columns: readonly number[] }
  | {
    readonly kind: "filter" | "assign";
    readonly text: string;
    readonly limits: Partial<Limits>;
    readonly zone?: string;
    readonly constants?: ReadOptions["constants"];
    /** With these, it stays on one thread. */
    readonly functions?: ReadOptions["functions"];
    /** For `map --each`: the columns that `text` replaces. */
    readonly each?: readonly number[];
  }
  | { readonly kind: "print times"; readonly zone: string }
  | { readonly kind: "watch marks" };

export type Step = RowStep | { readonly kind: "probe"; readonly other: PlanFragment; readonly options: JoinOptions };

export type PlanFragment = Fragment<Scan, Step>;

export type Sink =
  | { readonly kind: "count" }
  | { readonly kind: "aggregate"; readonly plan: AggregationPlan; readonly mostBytes: number }
  | { readonly kind: "sort"; readonly keys: readonly SortKey[]; readonly limit?: number }
  | { readonly kind: "write"; readonly writer: Writer; readonly options: WriteOptions };

export type Writer = "csv" | "tsv" | "jsonl" | "binary";

/** What to aggregate, as plain data, so that it can be sent to wherever a part of the input is. */
export type AggregationPlan =
  | {
    kind: "group";
    keys: readonly number[];
    statements: string;
    limits?: Partial<Limits>;
    zone?: string;
    constants?: ReadOptions["constants"];
    /** @internal With these, it stays on one thread. */
    functions?: ReadOptions["functions"];
  }
  | { kind: "frequency"; keys: readonly number[] }
  | { kind: "stats" } & SummaryOptions;

/** What a summary has besides the usual. Each takes memory in proportion to the input. */
export interface SummaryOptions {
  readonly median?: boolean;
  /** Fractions from 0 to 1. */
  readonly quantiles?: readonly number[];
  readonly distinct?: boolean;
}

/** Ascending, the order is numbers by value, NaN, dates by time, then text by code point. Empty cells are last either way. */
export interface SortKey {
  readonly column: number;
  readonly descending?: boolean;
  /** Compares even numbers as text. */
  readonly text?: boolean;
}

/**
 * Which records a join gives. `inner`: each pair that matches. `left`, `right` and `full`: also the input's, the other
 * table's or both's records that match nothing. `semi` and `anti`: the input's records that do, or do not, match.
 */
export type JoinKind = "inner" | "left" | "right" | "full" | "semi" | "anti";

export interface JoinOptions {
  readonly kind?: JoinKind;
  /** Pairs of key columns: one of the input, and one of the other table. */
  readonly on: readonly (readonly [number, number])[];
  /** @internal */
  readonly asOf?: AsOf;
}

/** Of the other table's records with the key, only the last that is at or before the input's matches. */
export interface AsOf {
  /** Times or numbers: a column of the input, and one of the other table. */
  readonly columns: readonly [number, number];
  /** How far before it may be: a number, or a length of time such as `5 minutes`. */
  readonly tolerance?: string;
}
