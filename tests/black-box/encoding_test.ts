import assert from "node:assert/strict";
import { shell } from "../support/executable.ts";
import { withFiles } from "../support/tk.ts";

Deno.test("the executable loads the encoding detector once its permissions are gone", async () => {
  const text = "имя,город\nИванов Петр,Москва\nСмирнова Анна,Новосибирск\nПопова Елена,Нижний Новгород\n";
  // Windows-1251 has the Russian alphabet in Unicode's order, from 0xC0.
  const bytes = Uint8Array.from(text, (letter) => letter.charCodeAt(0) - (letter < "А" ? 0 : 0x410 - 0xc0));
  const { stdout, stderr } = await withFiles({ "a.csv": bytes }, (cwd) => shell("tk cat a.csv", { cwd }));
  assert.equal(stdout, text);
  assert.match(stderr, /windows-1251/);
});
