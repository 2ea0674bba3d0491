/** The array that holds a column of each fixed-width type. A bool is 0 or 1; a time is microseconds since 1970 UTC. */
export const ARRAY_TYPES = {
  bool: Uint8Array,
  int8: Int8Array,
  int16: Int16Array,
  int32: Int32Array,
  int64: BigInt64Array,
  uint8: Uint8Array,
  uint16: Uint16Array,
  uint32: Uint32Array,
  uint64: BigUint64Array,
  float32: Float32Array,
  float64: Float64Array,
  time: BigInt64Array,
} as const;

export type FixedType = keyof typeof ARRAY_TYPES;
export type FieldType = FixedType | "string" | "bytes";

export type Values =
  | Int8Array
  | Int16Array
  | Int32Array
  | BigInt64Array
  | Uint8Array
  | Uint16Array
  | Uint32Array
  | BigUint64Array
  | Float32Array
  | Float64Array;

/** One cell as a JavaScript value. 64-bit integers and times are bigints. */
export type Value = string | number | bigint | boolean | Uint8Array | null;

/** A column of a fixed-width type. Where `nulls` has a 1, the value means nothing. */
export interface TypedData {
  readonly values: Values;
  readonly nulls?: Uint8Array;
}

export function isFixed(type: FieldType): type is FixedType {
  return type !== "string" && type !== "bytes";
}

export function isNumeric(type: FieldType): boolean {
  return type.includes("int") || type.startsWith("float");
}
