import assert from "node:assert/strict";
import { tk, withFiles } from "../../../support/tk.ts";
import { inChunks } from "../support.ts";

export const TIME = "20210304T050607";

/** Binary records from lines of text, in which T stands for a time and T5 for one 5 microseconds later. */
export async function pack(format, ...lines) {
  const text = lines.join("\n").replace(/\bT(\d?)\b/g, (_, micros) => `${TIME}.00000${micros}`);
  const { bytes, stderr } = await tk(["csv-to-bin", format], text);
  assert.equal(stderr, "");
  return bytes;
}

/** A grey frame from its rows, written with a digit for each pixel and `/` between rows. */
export async function frame(picture, time = "T", before = "", format = "") {
  const rows = picture.split("/"), pixels = [...rows.join("")];
  const line = [before || [], time, rows.length, rows[0].length, 0, pixels].flat().join();
  return await pack([format || [], "t,3ui", `${pixels.length}ub`].flat().join(), line);
}

export const joined = async (...parts) => await new Blob(await Promise.all(parts)).bytes();

/** Runs a command line, in which FILE is the path of a file that holds `file`, with its input a few bytes at a time. */
export async function run(commandLine, input = "", file = "") {
  const stdin = inChunks(await input, 7);
  return await withFiles({ file }, (folder) => tk(commandLine.replaceAll("FILE", `${folder}/file`).split(" "), stdin));
}

export async function gives(commandLine, input, expected, file = "") {
  const { bytes, stderr } = await run(commandLine, input, file);
  assert.deepEqual([stderr, bytes], ["", await expected], commandLine);
}

export async function refuses(commandLine, input, status, message, file = "") {
  const result = await run(commandLine, input, file);
  assert.match(result.stderr, message, commandLine);
  assert.equal(result.status, status, commandLine);
  return result;
}
