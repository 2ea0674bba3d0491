import type { Scalar } from "./tree.ts";

const JSON_LITERAL = /^(?:true|false|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)$/;
const C_NUMBER = /^[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|nan|inf|infinity)$/i;
/** Past this, turning hexadecimal into decimal is no longer quick. */
const LONGEST_RADIX_NUMBER = 1000;

/** What `--unquote-numbers` leaves bare in path-value. */
export function isNumberOrBoolean(text: string): boolean {
  return text === "true" || text === "false" || C_NUMBER.test(text);
}

/** How JSON writes a value that is not a string. A value that JSON could not take bare, such as `007`, is a string. */
export function jsonLiteral(scalar: Scalar | undefined, unquoteNumbers: boolean): string | undefined {
  if (!scalar || (scalar.isString && !unquoteNumbers)) return undefined;
  return scalar.json ?? (JSON_LITERAL.test(scalar.text) ? scalar.text : undefined);
}

/** A YAML or TOML number in JSON's spelling, digit for digit. There is none for `007`, `inf` and `nan`. */
export function jsonNumber(spelling: string): string | undefined {
  const digits = spelling.replaceAll("_", "").replace(/^\+/, "");
  if (/^0[xob]/.test(digits)) return digits.length > LONGEST_RADIX_NUMBER ? undefined : String(BigInt(digits));
  const decimal = digits.replace(/^(-?)\./, "$10.").replace(/\.(?!\d)/, ".0");
  return JSON_LITERAL.test(decimal) ? decimal : undefined;
}

/** In double quotes, with escapes that YAML and TOML both read. */
export function doubleQuoted(text: string): string {
  return JSON.stringify(text).replace(
    /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Without the `characters` at its ends. */
export function stripped(text: string, characters = " \t\r\n"): string {
  let start = 0, end = text.length;
  while (start < end && characters.includes(text[start])) start++;
  while (end > start && characters.includes(text[end - 1])) end--;
  return text.slice(start, end);
}
