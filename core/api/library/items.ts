import { quoted } from "../../base/errors.ts";

/** Gives an object's values in the order of `names`. Unless `mayOmit`, a key that is no name is an error. */
export function valuesBy(names: readonly string[], mayOmit: boolean): (item: object) => unknown[] {
  const known = new Set(names);
  return (item) => {
    const late = mayOmit ? undefined : Object.keys(item).find((key) => !known.has(key));
    if (late !== undefined) {
      throw new TypeError(`The first record lacks the key ${quoted(late)}: list it in \`columns\``);
    }
    return names.map((name) => Object.hasOwn(item, name) || !(name in {}) ? Reflect.get(item, name) : undefined);
  };
}
