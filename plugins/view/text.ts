import { type Batch, printable } from "tk";

/** Counts the terminal cells that text takes. */
export type Measure = (text: string) => number;

const PLAIN_ASCII = /^[ -~]*$/;
const ELLIPSIS = "…";

/** Measures text, and loads Unicode's width tables only once it has been shown text that needs them. */
export class Ruler {
  #measure?: Measure;
  #graphemes?: Intl.Segmenter;

  /** Must be awaited for any text before that text is measured. */
  async prepare(texts: readonly string[]): Promise<void> {
    if (this.#measure || texts.every((text) => PLAIN_ASCII.test(text))) return;
    this.#measure = (await import("string-width")).default;
  }

  width(text: string): number {
    return !this.#measure || PLAIN_ASCII.test(text) ? text.length : this.#measure(text);
  }

  /** The text, or as much of its start as fits in `width` with an ellipsis. No character is split. */
  cut(text: string, width: number): string {
    if (this.width(text) <= width) return text;
    if (PLAIN_ASCII.test(text)) return text.slice(0, width - 1) + ELLIPSIS;
    let kept = "", room = width - 1;
    for (const { segment } of (this.#graphemes ??= new Intl.Segmenter()).segment(text)) {
      if ((room -= this.width(segment)) < 0) break;
      kept += segment;
    }
    return kept + ELLIPSIS;
  }

  pad(text: string, width: number, toRight = false): string {
    const spaces = " ".repeat(Math.max(0, width - this.width(text)));
    return toRight ? spaces + text : text + spaces;
  }
}

export function harmless(text: string): string {
  return PLAIN_ASCII.test(text) ? text : printable(text);
}

/** A column as people should see it: control characters spelled out, and bytes in hexadecimal. */
export function shownCells(batch: Batch, column: number): string[] {
  if (batch.schema[column].type !== "bytes") return batch.strings(column).map(harmless);
  const { bytes, starts, ends } = batch.borrowedCells(column);
  return Array.from(starts, (start, row) => bytes.subarray(start, ends[row]).toHex());
}

const NUMBER = /^\s*(?:[-+−]?[$€£¥]?(?:\d[\d,.']*|[.,]\d+)(?:e[-+]?\d+)?%?|nan|[-+]?inf)\s*$/i;

/** Whether a column belongs to the right: it has a number, and nothing else but empty cells. */
export function looksNumeric(cells: readonly string[]): boolean {
  return cells.some((cell) => cell !== "") && cells.every((cell) => cell === "" || NUMBER.test(cell));
}

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, blue: 34, magenta: 35, cyan: 36 };
export type Style = keyof typeof STYLES;
export type Paint = (text: string, style: Style) => string;

export function painter(color: boolean | undefined): Paint {
  return (text, style) => color && text !== "" ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

/** `harmless` text for HTML or SVG, between tags or in a quoted attribute. It is for people, and does not read back. */
export function harmlessMarkup(text: string): string {
  return harmless(text).replace(/[\ufffe\uffff]/g, "\ufffd").replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}
