/** Parses JSON without what `JSON.parse` loses: digits of numbers, and the order of keys that look like numbers. */

export type Json = null | string | Bare | Json[] | Entries;

/** A number or a boolean, as it is spelled. */
export class Bare {
  constructor(readonly text: string) {}
}

export class Entries {
  readonly pairs: [string, Json][] = [];
}

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}]|[^\s,:[\]{}]+/g;

/** Undefined for text that is not JSON. */
export function parseExactly(text: string): Json | undefined {
  try {
    // Once the runtime has checked the syntax, the commas and colons say nothing more.
    JSON.parse(text);
    const tokens = text.match(TOKEN)!.values();
    return parseFrom(tokens.next().value!, () => tokens.next().value!);
  } catch {
    return undefined;
  }
}

function parseFrom(token: string, next: () => string): Json {
  if (token === "[") {
    const items = [];
    while ((token = next()) !== "]") items.push(parseFrom(token, next));
    return items;
  }
  if (token === "{") {
    const entries = new Entries();
    while ((token = next()) !== "}") entries.pairs.push([JSON.parse(token), parseFrom(next(), next)]);
    return entries;
  }
  return token[0] === '"' ? JSON.parse(token) : token === "null" ? null : new Bare(token);
}
