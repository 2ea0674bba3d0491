import type { Numeric } from "tk/internal";
import type { Descriptor } from "../descriptor.ts";

/** What a cell means under its field's type and format. */
export interface Logical {
  /** One spelling for each value, so that two values are equal exactly when their keys are. */
  readonly key: string;
  /** What `minimum` and `maximum` compare. */
  readonly rank?: Numeric;
  /** The items of a collection. */
  readonly size?: number;
  readonly json?: unknown;
}

/** A Table Schema type with its format and options. */
export interface CellType {
  /** As in "Expected an integer". */
  readonly expected: string;
  /** Names the default spelling that it reads, if there is a test for that on bytes. */
  readonly plain?: "text" | "integer" | "number" | "date" | "datetime";
  /** Undefined if the text is not of this type. */
  read(text: string): Logical | undefined;
}

export type TypeMaker = (field: Descriptor) => CellType | Promise<CellType>;

/** The field's format, which must be `default` or one of `others`. */
export function formatOf<Format extends string = never>(field: Descriptor, ...others: Format[]): Format | "default" {
  return field.find("format")?.choice("format", ["default", ...others]) ?? "default";
}
