/** The functions that plugins add to expressions, as the options of a run carry them. */

import type { Cells } from "../base/cells.ts";
import type { TypedData } from "../values/types.ts";
import type { Batch } from "../vector/batch.ts";

export type ExternalType = "float64" | "int64" | "string" | "bool" | "time";

export interface ExternalSignature {
  readonly summary: string;
  readonly isAggregate: boolean;
  readonly takes: Readonly<Record<string, ExternalType>>;
  readonly returns: ExternalType;
}

export interface ExternalFunction extends ExternalSignature {
  /** `args` has no empty cell. Gives a value for each row, or for an aggregate for each run of rows up to one of `ends`. */
  call(args: Batch, ends?: Int32Array): Cells | TypedData;
}

export type ExternalFunctions = ReadonlyMap<string, ExternalFunction>;

export function usageOf({ takes }: ExternalSignature): string {
  return Object.keys(takes).join(", ");
}

/** Whether a text that may hold expressions may call this function. */
export function mayCall(text: string, name: string): boolean {
  return new RegExp(`\\b${name}\\s*\\(`).test(text);
}
