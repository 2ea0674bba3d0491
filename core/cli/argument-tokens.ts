// Splits a command line as getopt does. A library for this takes a tenth of a small job's time to load.

export interface Flag {
  readonly long: string;
  readonly short?: string;
  readonly takesValue: boolean;
}

/** An option by its long name, or its letter if it is unknown; with no `name`, an operand. */
export interface Token {
  readonly name?: string;
  /** The option as it was typed. */
  readonly typed?: string;
  readonly value?: string;
}

/** Starts with a dash but is no option, as `-1`, `-;binary=3d` and `-x < 0`. */
const DASHED_OPERAND = /^-(?:[^-a-zA-Z]|\w+ +\S)/;

export function tokenize(args: readonly string[], flags: readonly Flag[]): Token[] {
  const tokens: Token[] = [];
  const takesValue = (name: string): boolean => flags.findLast(({ long }) => long === name)?.takesValue ?? false;
  for (let at = 0; at < args.length;) {
    const word = args[at++];
    if (word === "--") return [...tokens, ...args.slice(at).map((value) => ({ value }))];
    if (word[0] !== "-" || word === "-" || DASHED_OPERAND.test(word)) {
      tokens.push({ value: word });
    } else if (word[1] === "-") {
      const equals = word.indexOf("=", 3), typed = equals < 0 ? word : word.slice(0, equals), name = typed.slice(2);
      const value = equals >= 0 ? word.slice(equals + 1) : takesValue(name) ? args[at++] : undefined;
      tokens.push({ name, typed, value });
    } else {
      // Letters may be joined, and the rest of the word is the value of the first that takes one.
      for (let next = 1, value; next < word.length && value === undefined;) {
        const letter = word[next++], name = flags.find(({ short }) => short === letter)?.long ?? letter;
        if (takesValue(name)) value = word.slice(next) || args[at++];
        tokens.push({ name, typed: `-${letter}`, value });
      }
    }
  }
  return tokens;
}
