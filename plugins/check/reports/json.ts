import type { Finding, Outcome } from "../findings.ts";

/** JSON that is safe to show in a terminal or a CI log, and still holds every cell exactly. */
export function harmlessJson(document: unknown): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const risky = /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]|#(?=#(?:vso)?\[)/gi;
  return `${JSON.stringify(document, null, 2).replace(risky, escaped)}\n`;
}

function entryOf(finding: Finding): Record<string, unknown> {
  const { type, file, line = null, row = null, field = null, fieldName = null, cell = null, message, rule } = finding;
  return { type, file, line, row, field, fieldName, cell, message, rule };
}

export function jsonReport({ files, findings, counts, total, warnings, known }: Outcome): string {
  return harmlessJson({
    version: 1,
    valid: total === 0,
    errorCount: total,
    ...warnings > 0 && { warningCount: warnings },
    ...known > 0 && { knownCount: known },
    truncated: findings.length < total + warnings,
    counts: Object.fromEntries(counts),
    files: files.map(({ file, records, fields, errors }) => ({ file, valid: errors === 0, records, fields, errors })),
    errors: findings.filter(({ isWarning }) => !isWarning).map(entryOf),
    ...warnings > 0 && { warnings: findings.filter(({ isWarning }) => isWarning).map(entryOf) },
  });
}
