import { type ArrowColumn, Type } from "./library.ts";

/** The library follows any offset or index, and makes up what lies past the end of a buffer. */
export function checkBounds(column: ArrowColumn<unknown>): void {
  if (!isInBounds(column)) throw new Error("a value lies outside its column");
  for (const child of column.children ?? []) checkBounds(child);
}

function isInBounds(column: ArrowColumn<unknown>): boolean {
  const { type, length, values, offsets, sizes, children, validity, nullCount } = column;
  if (type.typeId === Type.Null || type.typeId === Type.RunEndEncoded || type.typeId === Type.Union) return true;
  if (length < 0 || (nullCount > 0 && 8 * (validity?.length ?? 0) < length)) return false;
  const stride = "stride" in type ? type.stride : 1;
  if (!offsets) {
    if (children) return children.every((child) => child.length >= length * stride);
    if (values.length * (type.typeId === Type.Bool ? 8 : 1) < length * stride) return false;
    return type.typeId !== Type.Dictionary || hasKnownKeys(column as Coded);
  }
  const size = children?.[0].length ?? values.length;
  for (let row = 0; row < length; row++) {
    const start = offsets[row], end = sizes ? Number(start) + Number(sizes[row]) : offsets[row + 1];
    if (!(start >= 0 && start <= end && end <= size)) return false;
  }
  return true;
}

type Coded = ArrowColumn<unknown> & { dictionary: { length: number; data: ArrowColumn<unknown>[] } };

function hasKnownKeys(column: Coded): boolean {
  const { dictionary, length, values, nullCount } = column;
  dictionary.data.forEach(checkBounds);
  for (let row = 0; row < length; row++) {
    if (!(values[row] >= 0 && values[row] < dictionary.length) && (!nullCount || column.isValid(row))) return false;
  }
  return true;
}
