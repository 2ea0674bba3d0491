const ENTITIES = new Map([["&", "&amp;"], ["<", "&lt;"], [">", "&gt;"], ['"', "&quot;"], ["\r", "&#13;"]]);
const MARKUP = /[&<>"\r]/g;

/** Text that stays text in XML and HTML. A parser would turn a bare CR into LF. */
export function escapeMarkup(text: string): string {
  return text.search(MARKUP) < 0 ? text : text.replace(MARKUP, (character) => ENTITIES.get(character)!);
}

export function xmlLine(cells: readonly string[]): string {
  return `<line>${cells.map((text) => `<value>${escapeMarkup(text)}</value>`).join("")}</line>`;
}
