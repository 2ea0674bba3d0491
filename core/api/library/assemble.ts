/** Appends to `items` an object for each of `count` rows, with a key for each column. */
export type Assemble = (columns: readonly ArrayLike<unknown>[], count: number, items: unknown[]) => void;

/** The plain twin of `assembler`'s generated function. */
export function plainAssembler(keys: readonly string[]): Assemble {
  return (columns, count, items) => {
    for (let row = 0; row < count; row++) {
      items.push(Object.fromEntries(keys.map((key, at) => [key, columns[at][row]])));
    }
  };
}

/** A word that in an object literal can only be a key. */
const PLAIN_KEY = /^(?!__proto__$)[A-Za-z_]\w*$/;

/**
 * A function with one object literal, which engines allocate fastest. The keys are the program's own, never a header's,
 * and even so any that is not a plain word reaches the function as a value.
 */
export function assembler(keys: readonly string[]): Assemble {
  const each = (spell: (index: number) => string): string => keys.map((_, index) => spell(index)).join();
  const member = (at: number): string => `${PLAIN_KEY.test(keys[at]) ? keys[at] : `[key${at}]`}: column${at}[row]`;
  const source = `"use strict";
    const [${each((at) => `key${at}`)}] = keys;
    return ([${each((at) => `column${at}`)}], count, items) => {
      for (let row = 0; row < count; row++) items.push({ ${each(member)} });
    };`;
  try {
    return new Function("keys", source)(keys);
  } catch (error) {
    // Where a policy forbids generated code.
    if (error instanceof EvalError) return plainAssembler(keys);
    throw error;
  }
}
