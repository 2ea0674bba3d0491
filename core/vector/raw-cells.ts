import { CellsBuilder, copyBytes, evenCells } from "../base/cells.ts";
import type { ColumnFormat } from "../values/column-format.ts";
import { formatValue } from "../values/to-text.ts";
import { ARRAY_TYPES, type FixedType, type TypedData } from "../values/types.ts";
import type { Batch } from "./batch.ts";
import { Column } from "./column.ts";
import { type Field } from "./schema.ts";
import { cellsStorage, storageOf } from "./storage.ts";

/** What a raw cell's bytes are. The first two match `Cells.nulls`, and a `Literal` has `binary` added to it. */
export const Form = { text: 0, null: 1, binary: 2 } as const;
export const FORM_BITS = 3;

/** A column as the bytes it is stored in, text or not, so that one piece of code can hold any cell unchanged. */
export interface RawCells {
  readonly bytes: Uint8Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** The `Form` of each cell. Without it, all are text. */
  readonly forms?: Uint8Array;
}

export function rawCells(batch: Batch, column: number): RawCells {
  if (batch.parts.columns[column].storage.cells) {
    const { bytes, starts, ends, nulls, literals } = batch.borrowedCells(column);
    const forms = literals?.map((literal, row) => literal ? Form.binary + literal : nulls?.[row] ?? Form.text);
    return { bytes, starts, ends, forms: forms ?? nulls };
  }
  const { values, nulls } = batch.typed(column);
  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  const { starts, ends } = evenCells(bytes, values.BYTES_PER_ELEMENT);
  if (!nulls) return { bytes, starts, ends, forms: new Uint8Array(values.length).fill(Form.binary) };
  const forms = nulls.map((isNull) => isNull ? Form.null : Form.binary);
  return { bytes, starts, ends: ends.map((end, row) => nulls[row] ? starts[row] : end), forms };
}

/** The reverse of `rawCells`. Text is not copied. */
export function restoreColumn(raw: RawCells, field: Field, format?: ColumnFormat): Column {
  const { bytes, starts, ends, forms } = raw;
  if (!forms?.includes(Form.binary)) {
    const nulls = forms?.includes(Form.null) ? forms.map((form) => form === Form.null ? 1 : 0) : undefined;
    const hasLiterals = forms?.some((form) => form > Form.binary);
    const literals = hasLiterals ? forms!.map((form) => Math.max(0, form - Form.binary)) : undefined;
    const cells = { bytes, starts, ends, nulls, literals };
    return new Column(cellsStorage(cells, format), field.type);
  }
  const typed = binaryCells(raw, field.type as FixedType);
  if (holdsOnlyBinary(forms)) {
    return new Column(storageOf(Object.assign(typed, { format }), field), field.type);
  }
  const builder = new CellsBuilder(forms.length);
  forms.forEach((form, row) => {
    if (form === Form.null) builder.pushNull();
    else if (form !== Form.binary) builder.pushBytes(bytes, starts[row], ends[row]);
    else builder.pushText(formatValue(typed.values[row], field.type));
  });
  return new Column(cellsStorage(builder.finish(), format), field.type);
}

function holdsOnlyBinary(forms: Uint8Array): boolean {
  for (let row = 0; row < forms.length; row++) if (forms[row] !== Form.binary && forms[row] !== Form.null) return false;
  return true;
}

function binaryCells({ bytes, starts, ends, forms }: RawCells, type: FixedType): TypedData {
  const values = new ARRAY_TYPES[type](starts.length), valueBytes = new Uint8Array(values.buffer);
  const width = values.BYTES_PER_ELEMENT;
  let nulls: Uint8Array | undefined;
  for (let row = 0; row < starts.length; row++) {
    if (forms![row] === Form.binary) copyBytes(bytes, starts[row], ends[row], valueBytes, row * width);
    else (nulls ??= new Uint8Array(starts.length))[row] = 1;
  }
  return { values, nulls };
}
