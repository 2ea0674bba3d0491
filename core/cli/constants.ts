import { quoted, UsageError } from "../base/errors.ts";
import type { ReadOptions } from "../io/options.ts";

const PLAIN_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$|^-?\.\d+$/i;
/** A float keeps any decimal of so many digits. */
const FLOAT_DIGITS = 15;

/** The constants that `--set NAME=VALUE` gives. `overrides` replace the others without a word. */
export function constantsOf(
  settings: readonly string[],
  overrides: readonly string[],
  warn: (message: string) => void,
): ReadOptions["constants"] {
  const texts = [...textsByName(settings, warn), ...textsByName(overrides, warn)];
  return Object.fromEntries(texts.map(([name, text]) => [name, valueOf(text)]));
}

function textsByName(settings: readonly string[], warn: (message: string) => void): Map<string, string> {
  const texts = new Map<string, string>();
  for (const setting of settings) {
    const [, name, text] = /^([^=\s][^=]*)(?<!\s)=(.*)$/s.exec(setting) ?? [], earlier = texts.get(name) ?? text;
    if (name === undefined) throw new UsageError(`--set takes NAME=VALUE, not ${quoted(setting)}`);
    if (earlier !== text) {
      warn(`--set ${name} is given more than once, so ${quoted(text)} counts and not ${quoted(earlier)}`);
    }
    texts.set(name, text);
  }
  return texts;
}

/** What a number would round stays text, which an expression reads exactly where it wants a number. */
function valueOf(text: string): number | bigint | string {
  if (!PLAIN_NUMBER.test(text)) return text;
  const number = Number(text), digits = text.replace(/e.*|\D/gi, "").replace(/^0+|0+$/g, "");
  if (/^-?\d+$/.test(text)) return Number.isSafeInteger(number) ? number : BigInt(text);
  const isHeld = digits.length <= FLOAT_DIGITS && Number.isFinite(number) && (number !== 0 || digits === "");
  return isHeld || String(number) === text ? number : text;
}
