import assert from "node:assert/strict";
import { tk, withFiles } from "../../support/tk.ts";

/** Runs `tk check` among `files`. An object is saved as JSON, and an argument that names a file becomes its path. */
export function checkAmong(files, args, plugins?) {
  const texts = Object.entries(files).map(([name, content]) => [
    name,
    typeof content === "string" || content instanceof Uint8Array ? content : JSON.stringify(content),
  ]);
  return withFiles(Object.fromEntries(texts), async (folder) => {
    const result = await tk(["check", ...args.map((arg) => arg in files ? `${folder}/${arg}` : arg)], "", plugins);
    return { ...result, stdout: result.stdout.replaceAll(`${folder}/`, "") };
  });
}

export async function reportAmong(files, args, plugins?) {
  const { status, stdout, stderr } = await checkAmong(files, [...args, "--report", "json"], plugins);
  assert.notEqual(status, 2, stderr);
  const report = JSON.parse(stdout);
  assert.equal(status, report.valid ? 0 : 1);
  return report;
}

/** Each error as "ROW:FIELD TYPE". */
export function brief({ errors }) {
  return errors.map(({ row, field, type }) => `${row ?? ""}:${field ?? ""} ${type}`);
}

export async function errorsOf(data, schema?, ...args) {
  const files = { "a.csv": data, ...schema && { "s.json": schema } };
  return brief(await reportAmong(files, ["a.csv", ...schema ? ["--schema", "s.json"] : [], ...args]));
}

export async function assertRefused(files, args, message) {
  const { status, stdout, stderr } = await checkAmong(files, args);
  assert.deepEqual({ status, stdout }, { status: 2, stdout: "" }, stderr);
  assert.match(stderr, message);
}
