import type { Finding, Outcome } from "../findings.ts";
import { place, sentence, severity, verdict } from "./text.ts";

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", "@": "@&#8203;" };

/** Printable text that GitHub's Markdown makes no markup, link or mention of. A mention has no escape, so it is split. */
function escaped(text: string): string {
  return text.replace(/[&<>@]/g, (sign) => ENTITIES[sign])
    .replace(/[\\`*[\]|~$]|(?<![a-z\d])_|_(?![a-z\d])|:(?=\/\/)|(?<=www)\./gi, "\\$&");
}

function table(header: readonly string[], rows: readonly (readonly string[])[]): string[] {
  if (rows.length === 0) return [];
  return [
    [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.map(escaped).join(" | ")} |\n`).join(""),
  ];
}

function rowOf(finding: Finding): string[] {
  return [place(finding), severity(finding), finding.type, sentence(finding), finding.excerpt?.join("") ?? ""];
}

/** For a job summary or a comment on a pull request. */
export function markdownReport(outcome: Outcome): string {
  return [
    `### ${verdict(outcome)}\n`,
    ...table(["Type", "Errors"], [...outcome.counts].map(([type, count]) => [type, String(count)])),
    ...table(["Where", "Severity", "Type", "Message", "Record"], outcome.findings.map(rowOf)),
  ].join("\n");
}
