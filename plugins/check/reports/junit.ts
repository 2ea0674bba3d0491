import { printable } from "tk";
import { counted } from "tk/internal";
import type { Finding, Outcome } from "../findings.ts";
import { escaped } from "./markup.ts";
import { marked, place, sentence } from "./text.ts";

function tag(name: string, attributes: Record<string, string | number | undefined>, end = ">"): string {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  return `<${name}${given.map(([key, value]) => ` ${key}="${escaped(String(value))}"`).join("")}${end}`;
}

/** A suite for each file, with a failed case for each error, or else one case that passed. A warning is a case that passed, with output. */
export async function junitReport({ files, findings }: Outcome): Promise<string> {
  const byFile = Map.groupBy(findings, ({ table }) => table), suites: string[] = [];
  let allTests = 0, allFailures = 0;
  for (const [path, summaries] of Map.groupBy(files, ({ file }) => file)) {
    const file = printable(path), listed = byFile.get(path) ?? [], cases: string[] = [];
    const opened = (name: string, at: Partial<Finding>): string =>
      tag("testcase", { name, classname: file, file: printable(at.file ?? path), line: at.line });
    const failed = (name: string, at: Partial<Finding>, type: string, message: string, body: string): string =>
      `${opened(name, at)}${tag("failure", { type, message })}${escaped(body)}</failure></testcase>`;
    const warned: string[] = [];
    // GitLab shows only one of the cases that share a name.
    const uses = new Map<string, number>();
    for (const finding of listed) {
      const { type, field } = finding, name = `${place(finding)}${field ? ` field ${field}` : ""} ${type}`;
      const use = (uses.get(name) ?? 0) + 1, body = [sentence(finding), ...await marked(finding)].join("\n");
      uses.set(name, use);
      const unique = use === 1 ? name : `${name} ${use}`;
      if (!finding.isWarning) cases.push(failed(unique, finding, type, sentence(finding), body));
      else warned.push(`${opened(`${unique} (warning)`, finding)}<system-out>${escaped(body)}</system-out></testcase>`);
    }
    const unlisted = summaries.reduce((sum, { errors }) => sum + errors, 0) - cases.length;
    if (unlisted > 0) {
      const message = `${counted(unlisted, "error")} not listed`;
      cases.push(failed(`${file} unlisted errors`, {}, "unlisted", message, "--max-errors lists more"));
    }
    const failures = cases.length;
    if (failures === 0) cases.push(tag("testcase", { name: `${file} is valid`, classname: file, file }, "/>"));
    for (const warning of warned) cases.push(warning);
    allTests += cases.length;
    allFailures += failures;
    const opening = tag("testsuite", { name: file, tests: cases.length, failures, errors: 0 });
    suites.push(`  ${opening}\n    ${cases.join("\n    ")}\n  </testsuite>\n`);
  }
  const opening = tag("testsuites", { name: "tk check", tests: allTests, failures: allFailures, errors: 0 });
  return `<?xml version="1.0" encoding="UTF-8"?>\n${opening}\n${suites.join("")}</testsuites>\n`;
}
