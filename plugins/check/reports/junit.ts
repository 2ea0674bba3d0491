import { printable } from "tk";
import type { Finding, Outcome } from "../findings.ts";
import { counted, marked, place, sentence } from "./text.ts";

/** Text that is printable already, as XML. XML 1.0 has no way to hold the characters that are replaced. */
function escaped(text: string): string {
  return text.toWellFormed().replace(/[\ufffe\uffff]/g, "\ufffd")
    .replace(/[&<>"]|#(?=#)/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function tag(name: string, attributes: Record<string, string | number | undefined>, end = ">"): string {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  return `<${name}${given.map(([key, value]) => ` ${key}="${escaped(String(value))}"`).join("")}${end}`;
}

/** A suite for each file, with a failed case for each error, or else one case that passed. */
export async function junitReport({ files, findings }: Outcome): Promise<string> {
  const byFile = Map.groupBy(findings, ({ table }) => table), suites: string[] = [];
  let allTests = 0, allFailures = 0;
  for (const [path, summaries] of Map.groupBy(files, ({ file }) => file)) {
    const file = printable(path), listed = byFile.get(path) ?? [], cases: string[] = [];
    const failed = (name: string, at: Partial<Finding>, type: string, message: string, body: string): string =>
      tag("testcase", { name, classname: file, file: printable(at.file ?? path), line: at.line }) +
      tag("failure", { type, message }) +
      `${escaped(body)}</failure></testcase>`;
    // GitLab shows only one of the cases that share a name.
    const uses = new Map<string, number>();
    for (const finding of listed) {
      const { type, field } = finding, name = `${place(finding)}${field ? ` field ${field}` : ""} ${type}`;
      const use = (uses.get(name) ?? 0) + 1, body = [sentence(finding), ...await marked(finding)].join("\n");
      uses.set(name, use);
      cases.push(failed(use === 1 ? name : `${name} ${use}`, finding, type, sentence(finding), body));
    }
    const unlisted = summaries.reduce((sum, { errors }) => sum + errors, 0) - listed.length;
    if (unlisted > 0) {
      const message = `${counted(unlisted, "error")} not listed`;
      cases.push(failed(`${file} unlisted errors`, {}, "unlisted", message, "--max-errors lists more"));
    }
    const failures = cases.length;
    if (failures === 0) cases.push(tag("testcase", { name: `${file} is valid`, classname: file, file }, "/>"));
    allTests += cases.length;
    allFailures += failures;
    const opening = tag("testsuite", { name: file, tests: cases.length, failures, errors: 0 });
    suites.push(`  ${opening}\n    ${cases.join("\n    ")}\n  </testsuite>\n`);
  }
  const opening = tag("testsuites", { name: "tk check", tests: allTests, failures: allFailures, errors: 0 });
  return `<?xml version="1.0" encoding="UTF-8"?>\n${opening}\n${suites.join("")}</testsuites>\n`;
}
