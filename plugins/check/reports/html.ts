import { printable } from "tk";
import type { Finding, Outcome } from "../findings.ts";
import { escaped } from "./markup.ts";
import { place, sentence, severity, verdict } from "./text.ts";

const STYLE = `:root { color-scheme: light dark; font: 15px/1.45 system-ui, sans-serif }
body { max-width: 72rem; margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.4rem }
h2 { font-size: 1.1rem; margin-top: 2rem }
table { border-collapse: collapse }
th, td { padding: .35rem 1.2rem .35rem 0; border-bottom: 1px solid #8885; text-align: left; vertical-align: top }
@media (min-width: 60rem) { td:not(:last-child) { white-space: nowrap } }
td:last-child { overflow-wrap: anywhere }
pre { margin: .2rem 0 0; white-space: pre-wrap; font-size: .9rem }
mark { background: #e334; color: inherit; outline: 1px solid #e33; padding: 0 .15em }
.valid { color: light-dark(#17692f, #6fdd8b) }
.error { color: light-dark(#b3141f, #ff8f8f) }
.warning { color: light-dark(#855a00, #f0c250) }`;

/** `rows` are HTML already. */
function section(title: string, header: readonly string[], rows: readonly (readonly unknown[])[]): string {
  if (rows.length === 0) return "";
  const line = (tag: string, cells: readonly unknown[]): string =>
    `<tr>${cells.map((cell) => `<${tag}>${cell}</${tag}>`).join("")}</tr>\n`;
  return `<h2>${title}</h2>\n<table>\n${line("th", header)}${rows.map((row) => line("td", row)).join("")}</table>\n`;
}

function rowOf(finding: Finding): string[] {
  const [before, cell, after] = (finding.excerpt ?? ["", "", ""]).map(escaped), level = severity(finding);
  const mark = cell !== "" || finding.field !== undefined ? `<mark>${cell}</mark>` : "";
  const record = before + cell + after === "" ? "" : `<pre>${before}${mark}${after}</pre>`;
  const message = escaped(sentence(finding)) + record;
  return [escaped(place(finding)), `<span class="${level}">${level}</span>`, finding.type, message];
}

/** One page that runs no script and loads nothing. */
export function htmlReport(outcome: Outcome): string {
  const files = outcome.files.map((
    { file, records, errors, warnings },
  ) => [escaped(printable(file)), records, errors, warnings]);
  const sections = [
    section("Files", ["File", "Records", "Errors", "Warnings"], files),
    section("Errors by type", ["Type", "Errors"], [...outcome.counts]),
    section("Findings", ["Where", "Severity", "Type", "Message"], outcome.findings.map(rowOf)),
  ];
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>tk check: ${verdict(outcome)}</title>
<style>
${STYLE}
</style>
<h1 class="${outcome.total === 0 ? "valid" : "error"}">${verdict(outcome)}</h1>
${sections.join("")}</html>
`;
}
