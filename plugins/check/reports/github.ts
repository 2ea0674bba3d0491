import { printable } from "tk";
import type { Outcome } from "../findings.ts";
import { inert, portablePath, sentence, severity, verdict } from "./text.ts";

/** Workflow commands, escaped as the Actions toolkit escapes them. The runner reads no further in such a line. */
export function githubReport(outcome: Outcome): string {
  const data = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
  const property = (text: string): string => data(text).replace(/[:,]/g, encodeURIComponent);
  const lines = outcome.findings.map((finding) => {
    const { file, line, row, type } = finding;
    const path = property(printable(portablePath(file)));
    const at = line === undefined ? "" : `,line=${line}`;
    const lead = line === undefined && row !== undefined ? `Row ${row}: ` : "";
    return `::${severity(finding)} file=${path}${at},title=${type}::${data(inert(lead + sentence(finding)))}`;
  });
  return [...lines, verdict(outcome), ""].join("\n");
}
