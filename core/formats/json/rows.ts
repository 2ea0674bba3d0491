import { decodeText } from "../../base/cells.ts";
import { type Key, type Keys, Kind, LimitError } from "./keys.ts";
import type { JsonScanner } from "./scanner.ts";
import { CLOSE_ARRAY, CLOSE_OBJECT, COLON, OPEN_ARRAY, OPEN_OBJECT, type Tokens } from "./tokens.ts";

/** Reads any record, a byte at a time. Until the keys are settled it only notes the keys, and what they hold. */
export class Rows {
  /** Is shown each value, while the tokens still say where it lies. */
  onValue?: (key: Key, kind: number, isInList: boolean) => void;
  private readonly tokens: Tokens;
  #isList = false;

  constructor(private readonly scanner: JsonScanner, private readonly keys: Keys) {
    this.tokens = scanner.tokens;
  }

  /** Puts one record's values on the tape. If that fails, nothing of it is left. */
  read(): void {
    const { tokens, keys, scanner: { tape } } = this, leafCount = keys.leaves.length, firstEntry = tape.next;
    try {
      const byte = tokens.peek();
      this.#isList = byte === OPEN_ARRAY;
      if (byte === OPEN_OBJECT) this.#members(keys.root, 1);
      else if (byte === OPEN_ARRAY) this.#items();
      else throw tokens.unexpected("a record, which is an object or an array");
    } catch (error) {
      keys.keepLeaves(leafCount);
      tape.cancelFrom(firstEntry);
      throw error instanceof RangeError ? new LimitError("This record is nested too deeply to read") : error;
    }
  }

  /** Reads a list as a row of a header. */
  names(): string[] {
    const { tokens } = this, names: string[] = [];
    if (!tokens.enters(CLOSE_ARRAY, 1)) return names;
    do {
      tokens.value(1);
      names.push(decodeText(tokens.bytes, tokens.start, tokens.end));
    } while (tokens.continues(CLOSE_ARRAY));
    return names;
  }

  #items(): void {
    if (!this.tokens.enters(CLOSE_ARRAY, 1)) return;
    const list = this.keys.objects++;
    let index = 0;
    do {
      let key = this.keys.item(index++);
      // An item past the names is called by its number, which may be one of them.
      if (key?.seenIn === list) key = this.keys.repeatOf(key, list);
      if (key) key.seenIn = list;
      if (key) this.#value(key, 1);
      else this.tokens.value(1);
    } while (this.tokens.continues(CLOSE_ARRAY));
  }

  /** Says whether the object had any member. */
  #members(parent: Key, depth: number): boolean {
    const { tokens, keys } = this, object = keys.objects++;
    if (!tokens.enters(CLOSE_OBJECT, depth)) return false;
    let previous: Key | undefined;
    do {
      let key = previous ? previous.next : parent.first;
      tokens.peek();
      if (key === undefined || !tokens.skips(key.spelling)) {
        const { at } = tokens, text = tokens.key();
        // Half of a surrogate pair must be read each time, to be told of.
        key = keys.member(parent, text, text.includes("\ufffd") ? undefined : tokens.bytes.subarray(at, tokens.at));
        if (previous) previous.next = key;
        else parent.first = key;
      }
      tokens.expect(COLON, '":"');
      if (key === undefined) {
        tokens.value(depth);
        continue;
      }
      previous = key;
      if (key.seenIn === object) key = keys.repeatOf(key, object);
      key.seenIn = object;
      this.#value(key, depth);
    } while (tokens.continues(CLOSE_OBJECT));
    return true;
  }

  #value(key: Key, depth: number): void {
    const { tokens, keys, scanner } = this;
    let kind: number = Kind.emptyObject;
    if (tokens.peek() !== OPEN_OBJECT || keys.isWhole(key)) {
      kind = tokens.value(depth);
    } else {
      const { at, line } = tokens;
      if (this.#members(key, depth + 1) && keys.isReadOnce(key)) return;
      // Read again, for its text.
      tokens.at = at;
      tokens.line = line;
      tokens.value(depth);
    }
    this.onValue?.(key, kind, this.#isList);
    if (!(kind & keys.knownKinds(key))) keys.learn(key, kind);
    if (key.column >= 0) scanner.tape.add(key.column, scanner.count, tokens.start, tokens.end, kind);
  }
}
