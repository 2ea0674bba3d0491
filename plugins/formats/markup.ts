export const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\r": "&#13;",
};
const MARKUP = /[&<>"\r]/g;
const MOST_PIECES = 1 << 16;

/** As `text.replace`, which holds every match at once, and so runs out of memory on a cell that has millions. */
export function replaceEach(text: string, pattern: RegExp, spell: (found: string) => string): string {
  if (text.search(pattern) < 0) return text;
  if (text.length < MOST_PIECES) return text.replace(pattern, spell);
  const pieces: string[] = [];
  let replaced = "", end = 0;
  for (const { 0: found, index } of text.matchAll(pattern)) {
    if (pieces.push(text.slice(end, index), spell(found)) >= MOST_PIECES) replaced += pieces.splice(0).join("");
    end = index + found.length;
  }
  return replaced + pieces.join("") + text.slice(end);
}

/** Text that stays text in XML. A parser would turn a bare CR into LF. */
export function escapeMarkup(text: string): string {
  return replaceEach(text, MARKUP, (character) => ENTITIES[character]);
}

export function xmlLine(cells: readonly string[]): string {
  return `<line>${cells.map((text) => `<value>${escapeMarkup(text)}</value>`).join("")}</line>`;
}
