import { type BinaryLayout, type FieldType, InputError, parseBinaryFormat, quoted, UsageError } from "tk";
import { viewOf } from "tk/internal";

export const PLAIN_FIELDS = "t,rows,cols,type";

const VIEW_TYPES: Partial<Record<FieldType, string>> = {
  int8: "Int8",
  uint8: "Uint8",
  int16: "Int16",
  uint16: "Uint16",
  int32: "Int32",
  uint32: "Uint32",
  int64: "BigInt64",
  uint64: "BigUint64",
  float32: "Float32",
  float64: "Float64",
};
const NUMBER_FIELDS = ["rows", "cols", "type", "size"];

/** The record before each frame's pixels. */
export class Header {
  readonly format: string;
  readonly #layout: BinaryLayout;

  constructor(readonly names: readonly string[] = PLAIN_FIELDS.split(","), format?: string) {
    const other = names.find((name) => name !== "t" && !NUMBER_FIELDS.includes(name));
    if (format === undefined && other !== undefined) {
      throw new UsageError(`A header with the field ${quoted(other)} needs a binary format`);
    }
    const guessed = names.map((name) => name === "t" ? "t" : "ui").join();
    this.format = format ?? guessed.replace(/^t,ui,ui,ui$/, "t,3ui");
    const { fields } = this.#layout = parseBinaryFormat(this.format);
    if (names.length > fields.length) {
      throw new UsageError(
        `The header has ${names.length} names, but ${quoted(this.format)} has ${fields.length} fields`,
      );
    }
    names.forEach((name, position) => {
      const { type, code } = fields[position];
      if (name === "t" ? code === "t" : !NUMBER_FIELDS.includes(name) || VIEW_TYPES[type]) return;
      throw new UsageError(`The header's field ${name} cannot be of type ${code}`, {
        hint: `Check that the fields line up with ${quoted(this.format)}`,
      });
    });
  }

  get byteLength(): number {
    return this.#layout.recordBytes;
  }

  /** Undefined if there is no such field. */
  get(bytes: Uint8Array, name: string): number | bigint | string | undefined {
    const field = this.#layout.fields[this.names.indexOf(name)];
    if (!field) return undefined;
    const { type, offset, size } = field;
    if (type === "string") return new TextDecoder().decode(bytes.subarray(offset, offset + size)).split("\0", 1)[0];
    return viewOf(bytes)[`get${VIEW_TYPES[type] ?? "BigInt64"}` as "getInt32"](offset, true);
  }

  /** Does nothing if there is no such field. */
  set(bytes: Uint8Array, name: string, value: number | bigint): void {
    const field = this.#layout.fields[this.names.indexOf(name)];
    if (!field) return;
    const viewType = VIEW_TYPES[field.type] ?? "BigInt64", held = viewType.startsWith("Big") ? BigInt(value) : value;
    viewOf(bytes)[`set${viewType}` as "setInt32"](field.offset, held as number, true);
    if (this.get(bytes, name) !== held) throw new InputError(`The header's field ${name} cannot hold ${value}`);
  }
}
