import { quoted, suggest, UsageError } from "tk";

/** The properties that say how a source's records are laid out, so a spec's can be passed to `openRecords`. */
export const LAYOUT_PROPERTIES = ["fields", "binary", "delimiter"] as const;

export interface Spec<Name extends string> {
  /** What comes before the first `;`. */
  readonly address: string;
  /** A flag's value is the empty string. */
  readonly properties: Partial<Record<Name, string>>;
}

/** Reads `address;name=value;flag`. A name that is not one of `names` is an error. */
export function parseSpec<const Name extends string>(text: string, names: readonly Name[]): Spec<Name> {
  // The `;` of `delimiter=;` separates nothing.
  const [address, ...items] = text.split(/(?<!;delimiter=);/);
  const properties: Partial<Record<Name, string>> = {};
  for (const item of items.filter(Boolean)) {
    const name = item.split("=", 1)[0] as Name;
    if (!names.includes(name)) {
      throw new UsageError(`Unknown property ${quoted(name)} in ${quoted(text)}`, { hint: suggest(name, names) });
    }
    properties[name] = item.slice(name.length + 1);
  }
  return { address, properties };
}

/** The address of a spec, for a command's `needs`. */
export function addressOf(spec: string): string {
  return spec.split(";", 1)[0];
}

/** A property that is a whole number, or undefined if it was not given. */
export function integerProperty(name: string, text: string | undefined, least: number): number | undefined {
  if (text === undefined) return undefined;
  if (/^[+-]?\d+$/.test(text) && Number.isSafeInteger(Number(text)) && Number(text) >= least) return Number(text);
  throw new UsageError(`${name} takes a whole number from ${least}, not ${quoted(text)}`);
}
