import { printable } from "tk";
import { counted } from "tk/internal";
import type { Finding, Outcome } from "../findings.ts";

/** The message, after the name of the field that it is about. */
export function sentence({ fieldName, message, row }: Finding): string {
  return fieldName && row !== undefined ? `${printable(fieldName)}: ${message}` : message;
}

/** `FILE:LINE`, which editors and terminals make a link of. */
export function place({ file, line, row }: Finding): string {
  return printable(file) + (line !== undefined ? `:${line}` : row !== undefined ? `, row ${row}` : "");
}

/** A file as git and the web name it. */
export function portablePath(file: string): string {
  return (Deno.build.os === "windows" ? file.replaceAll("\\", "/") : file).replace(/^(?:\.\/)+/, "");
}

export function verdict({ files, findings, total, warnings, known }: Outcome): string {
  const records = counted(files.reduce((sum, { records }) => sum + records, 0), "record");
  const scope = files.length === 1 ? records : `${records} of ${files.length} files`;
  const others = [warnings && counted(warnings, "warning"), known && counted(known, "known error")].filter(Boolean);
  const besides = others.length > 0 ? `, with ${others.join(" and ")}` : "";
  const listed = findings.length < total + warnings ? ` (${findings.length} listed; --max-errors lists more)` : "";
  return `${total === 0 ? "Valid:" : `Invalid: ${counted(total, "error")} in`} ${scope}${besides}${listed}`;
}

export function severity({ isWarning }: Finding): "error" | "warning" {
  return isWarning ? "warning" : "error";
}

/** The line with its cell marked. */
export async function marked({ excerpt, field, line, row }: Finding): Promise<string[]> {
  if (!excerpt || excerpt.join("") === "") return [];
  const { default: width } = await import("string-width");
  const [before, cell, after] = excerpt, gutter = `  ${line ?? row ?? ""} | `;
  const mark = `${"| ".padStart(gutter.length)}${" ".repeat(width(before))}${"^".repeat(Math.max(1, width(cell)))}`;
  return [gutter + before + cell + after, ...field !== undefined || cell !== "" ? [mark] : []];
}

/** A CI runner obeys `::name::` at the start of a line of its log, and `##[name]` or `##vso[name]` anywhere in one. */
export function inert(line: string): string {
  return line.replace(/^(\s*):(?=:)/, "$1\\u003a").replace(/##(?=(?:vso)?\[)/gi, "#\\u0023");
}

export async function textReport(outcome: Outcome): Promise<string> {
  const lines: string[] = [];
  for (const finding of outcome.findings) {
    const lead = finding.isWarning ? "warning: " : "";
    lines.push(`${place(finding)}: ${lead}${finding.type}: ${sentence(finding)}`, ...await marked(finding));
  }
  if (lines.length > 0) lines.push("");
  lines.push(verdict(outcome));
  const counts = [...outcome.counts];
  for (const [type, count] of counts) lines.push(`  ${String(count).padStart(String(counts[0][1]).length)} ${type}`);
  return lines.map((line) => `${inert(line)}\n`).join("");
}
