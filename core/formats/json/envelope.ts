import { InputError, quoted } from "../../base/errors.ts";
import { CLOSE_ARRAY, CLOSE_OBJECT, COLON, OPEN_ARRAY, OPEN_OBJECT, type Tokens } from "./tokens.ts";

/** An object or list on the way to the records. */
interface Level {
  readonly closer: number;
  /** What is left of the path. */
  readonly path: string;
  /** How many of its items have been passed. */
  count: number;
}

/** Finds its way through the JSON that surrounds the records, a step at a time, so that none of it is held. */
export class Envelope {
  readonly #levels: Level[] = [];
  /** What is left of the path at the value that comes next, if that is on the way. */
  #ahead?: string;
  #wasFound = false;

  /** `path` is keys joined by dots. In a list, a number picks an item from 1, and a key is looked for in every item. */
  constructor(private readonly path: string) {}

  get isOpen(): boolean {
    return this.#levels.length > 0;
  }

  /** Says whether that step entered the list of records. If the bytes run out, it has changed nothing but `tokens`. */
  step(tokens: Tokens): boolean {
    const level = this.#levels.at(-1), depth = this.#levels.length;
    if (!level || this.#ahead !== undefined) return this.#enter(tokens, this.#ahead ?? this.path);
    if (level.count > 0 && !tokens.continues(level.closer)) return this.#leave();
    let key = String(level.count + 1);
    if (level.closer === CLOSE_OBJECT) {
      key = tokens.key();
      tokens.expect(COLON, '":"');
    }
    const { path } = level, isForEach = level.closer === CLOSE_ARRAY && !/^\d+(\.|$)/.test(path);
    const ahead = isForEach ? path : `${path}.`.startsWith(`${key}.`) ? path.slice(key.length + 1) : undefined;
    if (ahead === undefined) skip(tokens, depth);
    this.#ahead = ahead;
    level.count++;
    return false;
  }

  #enter(tokens: Tokens, path: string): boolean {
    const byte = tokens.peek(), depth = this.#levels.length, isList = path === "" && byte === OPEN_ARRAY;
    if (isList) {
      tokens.at++;
    } else if (path === "" || byte !== OPEN_ARRAY && byte !== OPEN_OBJECT) {
      const { at } = tokens;
      if (path === "" && byte !== "n".charCodeAt(0)) throw tokens.unexpected(`a list at ${quoted(this.path)}`, at);
      skip(tokens, depth);
    } else {
      const closer = byte === OPEN_ARRAY ? CLOSE_ARRAY : CLOSE_OBJECT, hasItems = tokens.enters(closer, depth + 1);
      if (hasItems) requireMore(tokens);
      if (hasItems) this.#levels.push({ closer, path, count: 0 });
    }
    this.#wasFound ||= path === "";
    this.#ahead = undefined;
    if (!isList && !this.isOpen) this.#checkFound();
    return isList;
  }

  #leave(): boolean {
    this.#levels.pop();
    if (!this.isOpen) this.#checkFound();
    return false;
  }

  #checkFound(): void {
    if (!this.#wasFound) {
      throw new InputError(`This JSON has nothing at ${quoted(this.path)}`, {
        hint: "--records takes the keys that lead to the list of records, joined by dots",
      });
    }
    this.#wasFound = false;
  }
}

function skip(tokens: Tokens, depth: number): void {
  const { sawLoneSurrogate } = tokens;
  tokens.value(depth);
  tokens.sawLoneSurrogate = sawLoneSurrogate;
  // A number may go on.
  requireMore(tokens);
}

function requireMore(tokens: Tokens): void {
  if (tokens.at >= tokens.length) throw tokens.unexpected("more");
}
