/** Notices JSON that is not laid out as the table that it holds: records in an envelope, or names in a first row. */

import { decodeText } from "../../base/cells.ts";
import { quoted, shellWord } from "../../base/errors.ts";
import { isNumberText } from "../../values/number-format.ts";
import { type Key, Kind } from "./keys.ts";
import { OPEN_ARRAY, OPEN_OBJECT, type Tokens } from "./tokens.ts";

/** Is shown the values of the first records as the columns are found. */
export class HiddenTable {
  #longestList?: { key: Key; byteLength: number; hasSeveral: boolean };
  /** Of the first two records, if they are lists: whether each item could be a name. */
  readonly #rows: boolean[][] = [[], []];

  see(record: number, key: Key, kind: number, isItem: boolean, { bytes, start, end }: Tokens): void {
    const textOf = (): string => decodeText(bytes, start, Math.min(end, start + 100));
    if (isItem && record < 2) {
      this.#rows[record][Number(key.text) - 1] = kind === Kind.string && !isNumberText(textOf());
    }
    const isList = kind === Kind.compound && bytes[start] === OPEN_ARRAY && bytes[start + 1] === OPEN_OBJECT;
    if (record > 1 || !isList || end - start <= (this.#longestList?.byteLength ?? 0)) return;
    const text = bytes.subarray(start, end);
    const hasSeveral = text.some((byte, at) => byte === OPEN_OBJECT && text[at - 1] === 44 && text[at - 2] === 125);
    this.#longestList = { key, byteLength: end - start, hasSeveral };
  }

  /** `documentCount` is undefined unless all the input has been seen, and each of its values was read as one record. */
  warning(documentCount: number | undefined, isDocument: boolean): string | undefined {
    const [names, below] = this.#rows, list = this.#longestList;
    if (documentCount === 1 && list && (list.hasSeveral || isDocument)) {
      return `This JSON is read as one record; --records ${shellWord(list.key.name)} reads the list at ${
        quoted(list.key.name)
      } as the records`;
    }
    if (names.length === 0 || names.includes(false) || !below.includes(false)) return undefined;
    return "The first list looks like names, and is read as a record; --header-rows 1 makes it the header";
  }
}
