const WIDTH = 100;
const WIDEST_TERM = 30;

export type Entry = [term: string, meaning: string];

export function section(title: string, entries: Entry[]): string {
  if (entries.length === 0) return "";
  const width = Math.max(0, ...entries.map(([term]) => term.length).filter((length) => length <= WIDEST_TERM));
  const lines = entries.map(([term, meaning]) =>
    `  ${term.length > width ? `${term}\n${" ".repeat(width + 2)}` : term.padEnd(width)}  ${wrap(meaning, width + 4)}\n`
  );
  return `${title}:\n${lines.join("")}`;
}

export function wrap(text: string, indent: number): string {
  const lines = text.match(new RegExp(`.{1,${WIDTH - indent}}(?: |$)|\\S+ ?`, "g")) ?? [];
  return lines.map((line) => line.trimEnd()).join(`\n${" ".repeat(indent)}`);
}
