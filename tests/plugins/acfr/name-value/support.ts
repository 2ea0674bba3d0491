import assert from "node:assert/strict";
import { output, tk } from "../../../support/tk.ts";

export const convert = (text, from, to = "path-value", ...options) =>
  output(["name-value-convert", ...from ? ["--from", from] : [], "--to", to, ...options], text);

export const toJson = async (text, from, ...options) =>
  (await convert(text, from, "json", "--minify", ...options)).trimEnd();

/** Checks that a call fails with a message that matches, and gives what it wrote first. */
export async function refused(args, stdin, message, expectedStatus = 1) {
  const { status, stdout, stderr } = await tk(args, stdin);
  assert.match(stderr, message);
  assert.equal(status, expectedStatus);
  return stdout;
}
