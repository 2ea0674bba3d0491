import { ERROR_TYPES, type Outcome } from "../findings.ts";
import { harmlessJson } from "./json.ts";
import { portablePath, sentence, severity } from "./text.ts";

function uriOf(file: string): string {
  const path = portablePath(file);
  if (/^https?:\/\//.test(path) && URL.canParse(path)) return new URL(path).href;
  const encoded = path.toWellFormed().split("/").map(encodeURIComponent).join("/");
  if (/^[a-z]:\//i.test(path)) return `file:///${encoded.replace("%3A", ":")}`;
  return path.startsWith("/") ? `file://${encoded}` : encoded;
}

/** In a message, square brackets would make a link (section 3.11.6) and braces a placeholder (3.11.5). */
function plainMessage(text: string): string {
  return text.replace(/[\\[\]]/g, "\\$&").replace(/[{}]/g, "$&$&");
}

/** SARIF 2.1.0, with the texts and regions that GitHub's code scanning requires besides. */
export function sarifReport({ findings, total }: Outcome): string {
  const types = [...new Set(findings.map(({ type }) => type))];
  const rules = types.map((id) => {
    const text = ERROR_TYPES[id][1];
    return {
      id,
      shortDescription: { text },
      fullDescription: { text: `${text}.` },
      help: { text: `${text}. Correct the data or its schema, or pass such errors with --skip-errors ${id}.` },
    };
  });
  const results = findings.map((finding) => {
    const { type, file, line, row, field, fieldName, rule } = finding;
    const region = { startLine: line ?? 1 };
    return {
      ruleId: type,
      ruleIndex: types.indexOf(type),
      level: severity(finding),
      message: { text: plainMessage(sentence(finding)) },
      locations: [{ physicalLocation: { artifactLocation: { uri: uriOf(file) }, region } }],
      properties: { row, field, fieldName, rule },
    };
  });
  return harmlessJson({
    $schema: "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
    version: "2.1.0",
    runs: [{ tool: { driver: { name: "tk check", rules } }, results, properties: { errorCount: total } }],
  });
}
