import assert from "node:assert/strict";
import { output } from "../../../support/tk.ts";
import { startTk } from "../../../support/executable.ts";

const utf16 = (text) => new Uint8Array(Uint16Array.from(text, (character) => character.charCodeAt(0)).buffer);
const from = (format) => ["name-value-convert", "--from", format];

for (
  const [args, text, expected = 'a="°C"\nb="2"\n'] of [
    [["name-value-convert"], '{"a": "°C",\n"b": 2}\n'],
    [["name-value-convert"], '<?xml version="1.0" encoding="utf-16"?>\n<a>°C</a>\n<b>2</b>\n'],
    [["name-value-convert"], "a=°C\nb=2\n"],
    [from("ini"), "a=°C\nb=2\n"],
    [from("info"), "a °C\nb 2\n"],
    [from("yaml"), "a: °C\nb: 2\n"],
    [from("toml"), 'a = "°C"\nb = 2\n'],
    [[...from("json"), "-l"], '{"a": "°C"}\n{"b": 2}\n'],
    [["name-value-from-csv", "a,b"], "°C,2\n"],
    [["name-value-to-csv", "-f", "a,b"], "[0]/a=°C\n[0]/b=2\n", "°C,2\n"],
  ]
) {
  Deno.test(`${args.join(" ")} reads ${JSON.stringify(text)} as Windows saves it`, async () => {
    const saved = `\ufeff${text.replaceAll("\n", "\r\n")}`;
    for (const input of [text, saved, utf16(saved)]) assert.equal(await output(args, input), expected);
  });
}

Deno.test("the encoding comes from --encoding, or else from an XML declaration", async () => {
  const bytes = Uint8Array.from('<?xml version="1.0" encoding="ISO-8859-2"?><a>\xb3</a>', (byte) => byte.charCodeAt(0));
  assert.equal(await output(["name-value-get", "a"], bytes), "ł\n");
  assert.equal(await output(["name-value-get", "a", "--encoding", "latin1"], bytes), "³\n");
});

for (
  const [args, typed, answer] of [
    [[...from("json"), "-l"], '{"a":1}\n', 'a="1"\n'],
    [["name-value-from-csv", "a"], "1\n", 'a="1"\n'],
    [["name-value-to-csv", "-f", "a"], "[0]/a=1\n[1]/a=2\n", "1\n"],
  ]
) {
  Deno.test(`${args.join(" ")} answers while its input is still open`, async () => {
    const child = startTk(args), input = child.stdin.getWriter(), answers = child.stdout.getReader();
    const giveUp = setTimeout(() => child.kill(), 30_000);
    await input.write(new TextEncoder().encode(typed));
    const { value } = await answers.read();
    clearTimeout(giveUp);
    answers.releaseLock();
    await input.close();
    await child.output();
    assert.equal(new TextDecoder().decode(value), answer);
  });
}
