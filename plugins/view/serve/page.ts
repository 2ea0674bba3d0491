import { isNumeric, type RecordStream } from "tk";
import { harmlessMarkup, looksNumeric, shownCells } from "../text.ts";

export const PAGE_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'";

const DOWNLOADS = ["csv", "tsv", "json", "jsonl", "xlsx", "parquet", "arrow", "xml", "md"];
/** How long the page may wait for the records to be counted. */
const COUNTING_MS = 500;
const MOST_COLUMNS = 200;
const LONGEST_CELL = 500;

const STYLE = `
:root { color-scheme: light dark; --line: #8884; --faint: #8881; font: 15px/1.4 system-ui, sans-serif }
body { margin: 0; padding: 1.25rem 1.5rem; height: 100dvh; box-sizing: border-box; display: flex; flex-direction: column }
h1 { margin: 0; font-size: 1.4rem; overflow-wrap: anywhere }
p { margin: .25rem 0 .75rem }
nav { display: flex; flex-wrap: wrap; gap: .4rem; align-items: center; margin-bottom: 1rem }
nav a { padding: .2rem .7rem; border: 1px solid var(--line); border-radius: .4rem; text-decoration: none }
nav a:hover, tbody tr:hover { background: var(--line) }
main { overflow: auto; align-self: start; max-width: 100%; border: 1px solid var(--line); border-radius: .4rem }
table { border-spacing: 0; font-variant-numeric: tabular-nums }
th, td { padding: .3rem .8rem; text-align: left; white-space: pre }
th { position: sticky; top: 0; background: Canvas; border-bottom: 1px solid var(--line); vertical-align: top }
th small { display: block; font-weight: normal; opacity: .7 }
tr:nth-child(even) { background: var(--faint) }
.number { text-align: right }
`;

export async function renderPage(records: RecordStream, title: string, previewRows: number): Promise<string> {
  const fields = records.schema.slice(0, MOST_COLUMNS), columns = fields.map((): string[] => []);
  const deadline = Date.now() + COUNTING_MS;
  let count = 0, isCounted = true;
  for await (const batch of records) {
    if (count >= previewRows && Date.now() > deadline) {
      isCounted = false;
      break;
    }
    const shown = batch.slice(0, Math.max(0, previewRows - count));
    if (shown.length > 0) {
      columns.forEach((cells, column) => shownCells(shown, column).forEach((cell) => cells.push(cell)));
    }
    count += batch.length;
  }
  const shownRows = Math.min(count, previewRows);
  const classes = fields.map(({ type }, column) =>
    isNumeric(type) || looksNumeric(columns[column]) ? ' class="number"' : ""
  );
  const header = fields.map(({ name, type }, column) =>
    `<th scope="col"${classes[column]}>${cellHtml(name)}${type === "string" ? "" : `<small>${type}</small>`}</th>`
  );
  const rows = Array.from(
    { length: shownRows },
    (_, row) =>
      `<tr>${columns.map((cells, column) => `<td${classes[column]}>${cellHtml(cells[row])}</td>`).join("")}</tr>\n`,
  );
  const summary = [
    `${isCounted ? "" : "More than "}${counted(count, "record")}, ${counted(records.schema.length, "column")}.`,
    shownRows < count || !isCounted ? `Showing the first ${counted(shownRows, "record")}.` : "",
    fields.length < records.schema.length ? `Showing the first ${counted(fields.length, "column")}.` : "",
  ];
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${harmlessMarkup(title)}</title>
<style>${STYLE}</style>
<h1>${harmlessMarkup(title)}</h1>
<p>${summary.filter(Boolean).join(" ")}</p>
<nav>Download: ${DOWNLOADS.map((format) => `<a href="data.${format}">${format}</a>`).join(" ")}</nav>
<main tabindex="0"><table>
<thead><tr>${header.join("")}</tr></thead>
<tbody>
${rows.join("")}</tbody>
</table></main>
</html>
`;
}

function cellHtml(text: string): string {
  if (text.length <= LONGEST_CELL) return harmlessMarkup(text);
  const end = new Intl.Segmenter().segment(text.slice(0, LONGEST_CELL + 2)).containing(LONGEST_CELL)!.index;
  return harmlessMarkup(`${text.slice(0, end)}…`);
}

function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
