import { quoted } from "tk";
import type { Descriptor } from "../descriptor.ts";
import { type CellType, formatOf, type Logical } from "./type.ts";

const MAILBOX_WORD = /^[\p{L}\p{M}\p{N}!#$%&'*+/=?^_`{|}~-]+$/u;
const HOST_LABEL = /^(?!-)[\p{L}\p{M}\p{N}-]{1,63}(?<!-)$/u;
const LONGEST_EMAIL = 254;

function isEmail(text: string): boolean {
  if (text.length > LONGEST_EMAIL) return false;
  const [mailbox, host, more] = text.split("@");
  if (more !== undefined || !host?.includes(".")) return false;
  return mailbox.split(".").every((word) => MAILBOX_WORD.test(word)) &&
    host.split(".").every((label) => HOST_LABEL.test(label));
}

/** An absolute URI. Letters beyond ASCII pass, as in an IRI. */
function isUri(text: string): boolean {
  if (!/^[a-z][a-z\d+.-]*:./i.test(text) || /[\s\p{Cc}<>"]|%(?![\da-f]{2})/iu.test(text)) return false;
  return !/^https?:/i.test(text) || (/^https?:\/\/[^/]/i.test(text) && URL.canParse(text));
}

const STRING_FORMATS = {
  email: { expected: "an email address", test: isEmail },
  uri: { expected: "an absolute URI", test: isUri },
  binary: {
    expected: "base64",
    test: (text: string): boolean => text.length % 4 === 0 && /^[a-z\d+/]*={0,2}$/i.test(text),
  },
  uuid: {
    expected: "a UUID",
    test: (text: string): boolean => /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text),
  },
};

export const ANY_TEXT: CellType = { expected: "text", plain: "text", read: (key) => ({ key }) };

export function stringType(field: Descriptor): CellType {
  const format = formatOf(field, "email", "uri", "binary", "uuid");
  if (format === "default") return ANY_TEXT;
  const { expected, test } = STRING_FORMATS[format];
  return { expected, read: (key) => test(key) ? { key } : undefined };
}

export function booleanType(field: Descriptor): CellType {
  formatOf(field);
  const trueValues = field.find("trueValues")?.strings() ?? ["true", "True", "TRUE", "1"];
  const falseValues = field.find("falseValues")?.strings() ?? ["false", "False", "FALSE", "0"];
  const values = new Map<string, Logical>();
  for (const text of falseValues) values.set(text, { key: "false" });
  for (const text of trueValues) values.set(text, { key: "true" });
  return { expected: `a boolean (${listed([...trueValues, ...falseValues])})`, read: (text) => values.get(text) };
}

const MOST_LISTED = 8;

/** Values as a message lists them. */
export function listed(texts: readonly string[]): string {
  const rest = texts.length > MOST_LISTED ? ` and ${texts.length - MOST_LISTED} more` : "";
  return texts.slice(0, MOST_LISTED).map(quoted).join(", ") + rest;
}
