import assert from "node:assert/strict";
import { tk, withFiles } from "../../../support/tk.ts";
import { writtenBeforeEachRead } from "../support.ts";
import { frame, gives, joined, pack, refuses, run, TIME } from "./support.ts";

Deno.test("cv-cat applies filters from left to right", async () => {
  for (
    const [filters, expected] of [
      ["flip;flop", "654/321"],
      ["transpose;flip", "36/25/14"],
      ["crop=1,0,2,2", "23/56"],
      ["crop=2,1", "12"],
      ["resize=2,nearest", "112233/112233/445566/445566"],
      ["resize=2,1.0,nearest", "12/45"],
      ["resize=1,1,area", "4"],
      ["resize=0.9", "34"],
    ]
  ) await gives(`cv-cat ${filters}`, frame("123/456"), frame(expected));
});

Deno.test("cv-cat follows changes of size, and stops where head says", async () => {
  const input = await joined(frame("12"), frame("123/456"), frame("78"));
  await gives("cv-cat flop", input, joined(frame("21"), frame("321/654"), frame("87")));
  await gives("cv-cat head=2", input.subarray(0, -1), joined(frame("12"), frame("123/456")));
  await gives("cv-cat null", input, joined());
});

Deno.test("cv-cat keeps, drops or makes the header", async () => {
  const custom = "--input fields=id,rows,cols,type;binary=uw,3ub";
  await gives(`cv-cat ${custom} transpose`, pack("uw,5ub", "999,1,2,0,7,8"), pack("uw,5ub", "999,2,1,0,7,8"));
  await gives("cv-cat --output no-header", frame("12"), pack("2ub", "1,2"));
  await gives("cv-cat --output header-only", frame("12"), pack("t,3ui", "T,1,2,0"));
  await gives("cv-cat --output header-only;fields=cols,size", frame("12/34"), pack("2ui", "2,4"));
  await refuses(`cv-cat ${custom} resize=300,1`, pack("uw,5ub", "999,1,2,0,7,8"), 1, /cols cannot hold 300/);
});

Deno.test("cv-cat resizes pixels that lie at an odd address", async () => {
  const framing = "--input fields=rows,cols,type;binary=3ub";
  await gives(`cv-cat ${framing} resize=1,1`, pack("3ub,2f", "1,2,5,1,2"), pack("3ub,f", "1,1,5,1.5"));
});

Deno.test("cv-cat writes each frame before it waits for more", async () => {
  const args = ["cv-cat", "--input", "no-header;rows=1;cols=2;type=ub", "flop"];
  assert.deepEqual(await writtenBeforeEachRead(args, ["abc", "d"]), ["ba", "badc"]);
});

Deno.test("cv-cat reads back the files that it encodes, stamped from their names", async () => {
  const colour = await pack("t,3ui,6ub", "T5,1,2,16,1,2,3,4,5,6"), deep = await pack("t,3ui,2uw", "T5,2,1,2,1,65000");
  for (const [format, input] of [["png", colour], ["png", deep], ["ppm", colour], ["pgm", await frame("12", "T5")]]) {
    const name = `${TIME}.000005.0.${format}`,
      { bytes } = await run(`cv-cat encode=${format} --output no-header`, input);
    const read = await withFiles({ [name]: bytes }, (at) => tk(["cv-cat", "--file", `${at}/${name}`, "--timestamped"]));
    assert.deepEqual(read.bytes, input);
  }
});

Deno.test("cv-cat refuses a frame that is cut short or absurd, after those before it", async () => {
  for (
    const [bad, message] of [
      [(await frame("123")).subarray(0, -1), /record 2, byte 21: The input ends after 22 of/],
      [new Uint8Array(3), /ends after 3 of/],
      [pack("t,3ui", "T,4000000000,4000000000,16"), /record 2.*more than 67108864 bytes/],
      [pack("t,3ui", "T,1,1,7"), /type 7/],
      [pack("t,3ui", "T,0,1,0"), /0 rows/],
    ]
  ) assert.deepEqual((await refuses("cv-cat", joined(frame("1"), bad), 1, message)).bytes, await frame("1"));
  await refuses("cv-cat resize=100000,100000", frame("1"), 1, /--max-record-bytes/);
  await refuses("cv-cat crop=1,0,1,1", frame("1"), 1, /record 1.*outside/);
  await refuses("cv-cat encode=png", pack("t,3ui,f", "T,1,1,5,1"), 1, /not f/);
});

Deno.test("cv-cat refuses a file that is damaged or claims an absurd size", async () => {
  const encoded = async (format) => (await run(`cv-cat encode=${format} --output no-header`, frame("12/34"))).bytes;
  const patched = (bytes, at, ...values) => bytes.map((byte, index) => values[index - at] ?? byte);
  const png = await encoded("png"), jpeg = await encoded("jpg");
  const sizeAt = jpeg.findIndex((byte, at) => byte === 0xff && jpeg[at + 1] === 0xc0) + 5;
  for (
    const [file, message] of [
      [patched(png, 16, 127, 0, 0, 0), /more than 67108864/],
      [patched(png, 23, 3), /fewer pixels/],
      [patched(png, 23, 1), /more pixels/],
      [png.subarray(0, -20), /cut short/],
      [patched(jpeg, sizeAt, 255, 255, 255, 255), /more than 67108864/],
      [jpeg.subarray(0, -12), /damaged/],
      ["P6 99999 99999 255 ", /more than 67108864/],
      ["P5 2 2 255 abc", /cut short/],
      ["hello", /not a PNG/],
    ]
  ) await refuses("cv-cat --file FILE", "", 1, message, file);
});

Deno.test("cv-cat refuses a wrong call", async () => {
  for (
    const [rest, message] of [
      ["flipp", /Did you mean "flip"/],
      ["crop=1,2,3", /is written crop=/],
      ["resize=0", /above 0/],
      ["resize=2,best", /Unknown interpolation/],
      ["encode=png;flip", /cannot come after/],
      ["null;flip", /cannot come after/],
      ["file=../x", /Unknown image format/],
      ["--input no-header;rows=1;cols=1", /the type/],
      ["--input fields=id,rows,cols,type", /needs a binary format/],
      ["--image-type 3q", /not an image type/],
      ["--file FILE.png", /Cannot read/],
      ["--file FILE --timestamped", /not a time/],
    ]
  ) await refuses(`cv-cat ${rest}`, frame("1"), 2, message);
});
