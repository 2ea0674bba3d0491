/** Appends to `items` an object for each of `count` rows, with a key for each column. */
export type Assemble = (columns: readonly ArrayLike<unknown>[], count: number, items: unknown[]) => void;

/** The plain twin of `assembler`'s generated function. */
export function plainAssembler(keys: readonly string[]): Assemble {
  // Copying a template makes `__proto__` an ordinary key.
  const template: Record<string, unknown> = Object.fromEntries(keys.map((key) => [key, null]));
  return (columns, count, items) => {
    for (let row = 0; row < count; row++) {
      const item = { ...template };
      for (let index = 0; index < keys.length; index++) item[keys[index]] = columns[index][row];
      items.push(item);
    }
  };
}

/** More keys than this make no object that an engine keeps in a fast layout. */
const MOST_GENERATED_KEYS = 128;

/**
 * A function with a line for each key, so that each store always meets the same key and the same kind of array.
 * Its source is made from the number of keys alone: the keys themselves reach it as values.
 */
export function assembler(keys: readonly string[]): Assemble {
  if (keys.length > MOST_GENERATED_KEYS || keys.includes("__proto__")) return plainAssembler(keys);
  const each = (spell: (index: number) => string): string => keys.map((_, index) => spell(index)).join("");
  const source = `"use strict";
    const [${each((i) => `key${i},`)}] = keys;
    function Item(${each((i) => `value${i},`)}) { ${each((i) => `this[key${i}] = value${i};`)} }
    Item.prototype = Object.prototype;
    return ([${each((i) => `column${i},`)}], count, items) => {
      for (let row = 0; row < count; row++) items.push(new Item(${each((i) => `column${i}[row],`)}));
    };`;
  try {
    return new Function("keys", source)(keys);
  } catch (error) {
    // Where a policy forbids generated code.
    if (error instanceof EvalError) return plainAssembler(keys);
    throw error;
  }
}
