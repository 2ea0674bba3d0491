import assert from "node:assert/strict";
import { shell } from "../support/executable.ts";

const DOCS = new URL("../../docs/", import.meta.url);

Deno.test("the executable holds every page of the manual", async () => {
  const pages = Array.from(Deno.readDirSync(DOCS), ({ name }) => name).filter((name) => name.endsWith(".md")).sort();
  const script = `for topic in $(tk help topics | awk 'NR > 1 { print $1 }'); do tk help "$topic"; done`;
  const { stdout } = await shell(script, { cwd: "/" });
  for (const page of pages) assert.ok(stdout.includes(Deno.readTextFileSync(new URL(page, DOCS))), page);
});
