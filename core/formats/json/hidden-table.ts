/** Notices JSON that is not laid out as the table that it holds: records in an envelope, or names in a first row. */

import { decodeText } from "../../base/cells.ts";
import { quoted, shellWord } from "../../base/errors.ts";
import { isNumberText } from "../../values/number-format.ts";
import { type Key, Kind } from "./keys.ts";
import { CLOSE_OBJECT, COMMA, OPEN_ARRAY, OPEN_OBJECT, type Tokens } from "./tokens.ts";

/** Is shown the values of the first records as the columns are found. */
export class HiddenTable {
  /** Whether the first record is a list. */
  isList = false;
  #longestList?: { key: Key; byteLength: number; hasSeveral: boolean };
  /** Of the first two records, if they are lists: whether each item could be a name. */
  readonly #rows: boolean[][] = [[], []];

  see(record: number, key: Key, kind: number, isInList: boolean, { bytes, start, end }: Tokens): void {
    const isItem = isInList && key.parent!.parent === undefined;
    if (record === 0) this.isList = isInList;
    const textOf = (): string => decodeText(bytes, start, Math.min(end, start + 100));
    if (isItem && record < 2) {
      this.#rows[record][Number(key.text) - 1] = kind === Kind.string && !isNumberText(textOf());
    }
    const isList = kind === Kind.compound && bytes[start] === OPEN_ARRAY && bytes[start + 1] === OPEN_OBJECT;
    if (record > 0 || !isList || end - start <= (this.#longestList?.byteLength ?? 0)) return;
    const text = bytes.subarray(start, end);
    const hasSeveral = text.some((byte, at) =>
      byte === OPEN_OBJECT && text[at - 1] === COMMA && text[at - 2] === CLOSE_OBJECT
    );
    this.#longestList = { key, byteLength: end - start, hasSeveral };
  }

  /** For an input that is one object. A list of one counts only where the format says that a list was meant. */
  envelopeWarning(expectsList: boolean): string | undefined {
    const list = this.#longestList;
    if (!list || !list.hasSeveral && !expectsList) return undefined;
    const { name } = list.key;
    return `This JSON is read as one record; --records ${shellWord(name)} reads the list at ${
      quoted(name)
    } as the records`;
  }

  headerWarning(): string | undefined {
    const [names, below] = this.#rows;
    if (names.length === 0 || names.includes(false) || !below.includes(false)) return undefined;
    return "The first list looks like names, and is read as a record; --header-rows 1 makes it the header";
  }
}
