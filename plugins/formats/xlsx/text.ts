/** A workbook spells a character that XML cannot hold as `_xHHHH_`, and so must spell the `_` of such text too. */

import { ENTITIES } from "../markup.ts";

// deno-lint-ignore no-control-regex
const NEEDS_ESCAPE = /[&<>\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9a-fA-F]{4})/g;

export function escapeText(text: string): string {
  const spelled = (character: string): string => character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
  return text.replace(NEEDS_ESCAPE, (character) => ENTITIES[character] ?? `_x${spelled(character)}_`);
}

function unescapeText(text: string): string {
  if (!text.includes("_x")) return text;
  return text.replace(/_x([0-9a-fA-F]{4})_/g, (_, code) => String.fromCharCode(parseInt(code, 16)));
}

/** Gathers a string's runs of text, without the phonetic guide that may come with them. */
export class RichText {
  #text = "";
  #isInRun = false;
  #isInGuide = false;

  /** Is told of each element as it opens and closes. */
  mark(name: string, isOpen: boolean): void {
    if (name === "t" || name === "v") this.#isInRun = isOpen;
    else if (name === "rPh") this.#isInGuide = isOpen;
  }

  add(text: string): void {
    if (this.#isInRun && !this.#isInGuide) this.#text += text;
  }

  take(): string {
    const text = unescapeText(this.#text);
    this.#text = "";
    return text;
  }
}

export const MOST_COLUMNS = 16_384;
export const MILLIS_PER_DAY = 86_400_000;
/** The serial number of 1970-01-01. It holds from 1900-03-01 on: before that, Excel counts a 29 February that never was. */
export const SERIAL_OF_1970 = 25_569;
export const FIRST_SOUND_SERIAL = 61;
/** 10000-01-01. */
export const END_SERIAL = 2_958_466;

/** A, B, ..., Z, AA and so on, from 0. */
export function columnLetters(column: number): string {
  return (column >= 26 ? columnLetters(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + column % 26);
}

/** The column, from 0, of a reference such as `AB12`. */
export function columnOf(reference: string): number {
  let column = 0;
  for (let i = 0, code; (code = reference.charCodeAt(i)) >= 65; i++) column = column * 26 + (code & 31);
  return column - 1;
}
