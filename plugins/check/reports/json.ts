import type { Outcome } from "../findings.ts";

/** JSON that is safe to show in a terminal or a CI log, and still holds every cell exactly. */
export function harmlessJson(document: unknown): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const risky = /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]|#(?=#(?:vso)?\[)/gi;
  return `${JSON.stringify(document, null, 2).replace(risky, escaped)}\n`;
}

export function jsonReport({ files, findings, counts, total }: Outcome): string {
  return harmlessJson({
    version: 1,
    valid: total === 0,
    errorCount: total,
    truncated: findings.length < total,
    counts: Object.fromEntries(counts),
    files: files.map(({ file, records, fields, errors }) => ({ file, valid: errors === 0, records, fields, errors })),
    errors: findings.map((
      { type, file, line = null, row = null, field = null, fieldName = null, cell = null, message },
    ) => (
      { type, file, line, row, field, fieldName, cell, message }
    )),
  });
}
