import assert from "node:assert/strict";
import { runCommandLine } from "../../../core/cli/main.ts";
import { bytesSource } from "../../../core/mod.ts";
import { PLUGINS } from "../../../main.ts";
import { tk, withFiles } from "../../support/tk.ts";

/** Lines, written with spaces between them. */
export const lines = (text) => text === "" ? "" : `${text.replaceAll(" ", "\n")}\n`;

export function* inChunks(content, size) {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** Runs a command line whose words have no spaces. In it, FILE is the path of a file that holds `file`. */
export function run(commandLine, stdin, file = "") {
  return withFiles({ file }, (folder) => tk(commandLine.replaceAll("FILE", `${folder}/file`).split(" "), stdin));
}

/**
 * A test for each `[title, command line, input, output, more]`, with the input whole and a byte at a time. `more` may
 * have the lines of a `file`, and the `status` and `message` of a failure.
 */
export function check(table) {
  for (const [title, commandLine, input, expected, { file = "", status = 0, message = /^$/ } = {}] of table) {
    Deno.test(`${commandLine.split(" ")[0]}: ${title}`, async () => {
      for (const stdin of [lines(input), inChunks(lines(input), 1)]) {
        const result = await run(commandLine, stdin, lines(file));
        assert.deepEqual([result.stdout, result.status], [lines(expected), status], result.stderr);
        assert.match(result.stderr, message);
      }
    });
  }
}

/** What had been written each time that the command asked for more input. */
export async function writtenBeforeEachRead(args, pieces) {
  const seen = [];
  let written = "";
  function* input() {
    for (const piece of pieces) {
      yield piece;
      seen.push(written);
    }
  }
  const source = bytesSource(input());
  const output = { write: (chunk) => void (written += new TextDecoder().decode(chunk)), close() {}, abort() {} };
  assert.equal(await runCommandLine(args, PLUGINS, { input: () => source, output, error: assert.fail }), 0);
  return seen;
}
